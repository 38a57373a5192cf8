import { cors, type Middleware } from "viewsmith/runtime";
import { acceptAnyCredential, echo } from "viewsmith/runtime/mock";
import type { serve } from "viewsmith/runtime/node";
import type { Settings } from "../../config/settings.js";
import { type Diagnostic, failure } from "../../diagnostics/diagnostic.js";
import type { Description } from "../../load/document.js";
import type { ApiContext } from "../../render/context/contexts.js";
import { modelOf, type Observer, renderApi } from "../../pipeline.js";
import { referenceFor } from "./reference.js";
import { runGenerated } from "../../render/scratch-build.js";

export interface StandInOptions {
  echo?: true | undefined;
  basePath?: string | undefined;
  cors?: readonly string[] | undefined;
  log?: ((line: string) => void) | undefined;
  beforeScratch(): unknown;
}

export interface StandIn {
  app: Parameters<typeof serve>[0];
  api: ApiContext;
  basePath: string;
  referencePath: string | undefined;
  warnings: Diagnostic[];
}

interface Generated {
  createApp(options: object): StandIn["app"];
  mock?: unknown;
}

/** The user's templates, base class and codecs may import code of their project, which a scratch folder does not have. */
function builtInOnly({ templates: _templates, helpers: _helpers, ...settings }: Settings): Settings {
  return {
    ...settings,
    views: undefined,
    extraFiles: undefined,
    baseClass: undefined,
    codecs: undefined,
    format: undefined,
  };
}

/** A page can read only the headers that are exposed, and a client fails without a required one. */
function replyHeaders({ paths }: Description): string[] {
  const responses = paths.flatMap(({ operations }) => operations).flatMap((operation) => operation.responses);
  return [...new Set(responses.flatMap(({ headers }) => headers.map(({ name }) => name.toLowerCase())))].sort();
}

function corsFor(origins: readonly string[], description: Description): Middleware {
  const isOpen = origins.includes("*");
  try {
    return cors({ origins, credentials: !isOpen, exposeHeaders: replyHeaders(description) });
  } catch (error) {
    throw failure({ code: "usage", message: `--cors: ${(error as Error).message}` });
  }
}

function requestLog(log: (line: string) => void): Middleware {
  return async (request, next) => {
    const reply = await next();
    log(`${reply.status} ${request.method} ${request.path}${request.operation ? ` (${request.operation.id})` : ""}`);
    return reply;
  };
}

/** The generated app of a description, with no views: every operation is answered by the mock or the echo. */
export async function buildStandIn(given: Settings, options: StandInOptions, observer: Observer): Promise<StandIn> {
  const settings = { ...builtInOnly(given), mocks: !options.echo, description: false, runtime: "viewsmith/runtime" };
  const modelled = await modelOf(settings, observer);
  const middleware = [
    ...(options.log ? [requestLog(options.log)] : []),
    ...(options.cors ? [corsFor(options.cors, modelled.description)] : []),
  ];
  const { files } = await renderApi(modelled, { ...settings, out: settings.cwd, importEnding: ".js" }, observer);
  observer.onStep?.("Compiling");
  options.beforeScratch();
  const { createApp, mock } = await runGenerated<Generated>(files, ["index.ts", ...(options.echo ? [] : ["mocks.ts"])]);

  const { description, contexts, warnings } = modelled;
  const basePath = options.basePath ?? description.basePath;
  const reference = referenceFor(description, basePath);
  const app = createApp({
    basePath,
    middleware,
    notImplemented: options.echo ? echo : mock,
    security: acceptAnyCredential,
    extraViews: reference?.views,
  });
  return { app, api: contexts.api, basePath, referencePath: reference?.path, warnings };
}
