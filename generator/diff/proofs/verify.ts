/** Sends requests to the code that each description generates, in this process, so that no proof is a guess. */
import { acceptAnyCredential, echo } from "viewsmith/runtime/mock";
import type { Reporter } from "../../diagnostics/diagnostic.js";
import type { Definition, Description, Operation, PathItem, SchemaObject } from "../../load/document.js";
import { buildModel, type ModelOptions } from "../../model/build-model.js";
import { buildContexts } from "../../render/context/api.js";
import { render } from "../../render/render.js";
import type { GeneratedFile } from "../../render/rendered.js";
import { runGenerated } from "../../render/scratch-build.js";
import type { RequestProof } from "../change.js";
import { declaredOf } from "./call.js";

/** The status with which an app answers. */
export type Send = (request: RequestProof) => Promise<number>;

interface Generated {
  createApp(options: object): { fetch(request: Request): Promise<Response> };
}

/** Each file that is generated takes time to write and to compile. */
const PATHS_PER_VIEW = 64;

/** What is wrong with a description is for `generate` and `check` to say. */
export const SILENT: Reporter = { warn() {}, error() {}, hasErrors: () => false, diagnostics: () => [] };

/** An app that answers these requests as that of the whole description would, with 200 for each that it accepts. */
export async function appFor(
  whole: Description,
  requests: readonly RequestProof[],
  options: ModelOptions,
): Promise<Send> {
  const { createApp } = await runGenerated<Generated>(await filesOf(partFor(whole, requests), options), ["index.ts"]);
  const logger = { error() {}, warn() {} };
  const app = createApp({ notImplemented: echo, security: acceptAnyCredential, logger });

  return async ({ method, target, headers, body }) => {
    const bytes = body === undefined ? undefined : Buffer.from(body);
    const all = { ...headers, host: "localhost", ...(bytes && { "content-length": String(bytes.length) }) };
    // The constructor refuses TRACE, and content in a GET. A server does not.
    const request = new Request(`http://localhost${target}`, { method: "POST", headers: all, body: bytes });
    const response = await app.fetch(Object.defineProperty(request, "method", { value: method }));
    await response.body?.cancel();
    return response.status;
  };
}

/** A function of its own, so that the model is not kept in memory while the files are compiled. */
async function filesOf(description: Description, options: ModelOptions): Promise<GeneratedFile[]> {
  const contexts = buildContexts(buildModel(description, { ...options, groupBy: "tag" }, SILENT), {});
  return (await render(contexts, { runtime: "viewsmith/runtime", importEnding: ".js" })).files;
}

/** The operations that the requests might reach, without their replies. Generating all of a large API is slow. */
function partFor(whole: Description, requests: readonly RequestProof[]): Description {
  const targets = new Targets(requests);
  const paths = whole.paths.flatMap((item, index): PathItem[] => {
    const methods = targets.methodsFor(segmentsOf(whole.basePath + item.path));
    if (methods.length === 0) return [];
    const operations = item.operations.map((operation): Operation => {
      const isCalled = methods.includes(operation.method) || (operation.method === "GET" && methods.includes("HEAD"));
      const parameters = operation.parameters.filter((parameter) => isCalled || parameter.in === "path");
      const security = operation.security.map((one) => declaredOf(one, whole));
      return {
        ...operation,
        security,
        tags: [`view ${Math.floor(index / PATHS_PER_VIEW)}`],
        extensions: {},
        parameters,
        requestBody: isCalled ? operation.requestBody : undefined,
        responses: [],
        callbacks: [],
      };
    });
    return [{ ...item, operations, extensions: {} }];
  });

  const reached = new Set<unknown>(paths);
  const definitions = new Map<string, Definition>();
  for (const node of reached) {
    const { $ref } = node as SchemaObject;
    const definition = typeof $ref === "string" ? whole.definitions.get($ref) : undefined;
    if (definition) definitions.set(definition.id, definition);
    for (const inner of [definition, ...Object.values(node as object)])
      if (typeof inner === "object" && inner !== null) reached.add(inner);
  }
  return { ...whole, paths, webhooks: [], definitions };
}

function segmentsOf(path: string): string[] {
  return path
    .replace(/[?#].*/s, "")
    .split("/")
    .filter(Boolean);
}

/** The paths of some requests, as a tree of their segments. */
class Targets {
  readonly #methods: string[] = [];
  /** A segment that might be spelled in another way is under `*`. */
  readonly #next = new Map<string, Targets>();

  constructor(requests: readonly RequestProof[] = []) {
    for (const { method, target } of requests) this.#add(segmentsOf(target), method);
  }

  #add([segment, ...rest]: readonly string[], method: string): void {
    if (segment === undefined) return void this.#methods.push(method);
    const key = isPlain(segment) ? segment : "*";
    if (!this.#next.has(key)) this.#next.set(key, new Targets());
    this.#next.get(key)!.#add(rest, method);
  }

  /** Those of the requests that might match a path's template. It may give too many. */
  methodsFor([part, ...rest]: readonly string[]): string[] {
    if (part === undefined) return this.#methods;
    const matching = isPlain(part) ? [this.#next.get(part), this.#next.get("*")] : [...this.#next.values()];
    return matching.flatMap((targets) => targets?.methodsFor(rest) ?? []);
  }
}

function isPlain(segment: string): boolean {
  return /^[\w.~-]*$/.test(segment);
}
