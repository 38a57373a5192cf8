/** Generates code in memory and runs it against the runtime's sources, without a child process. */
import { posix } from "node:path";
import { Readable } from "node:stream";
import { transformSync } from "@swc/core";
import { type Diagnostic, ViewsmithError } from "../../generator/diagnostics/diagnostic.js";
import type { Filter } from "../../generator/load/filter.js";
import { loadDescription } from "../../generator/schema/load-description.js";
import { buildModel, type ModelOptions } from "../../generator/model/build-model.js";
import { buildContexts, type ContextOptions } from "../../generator/render/context/api.js";
import type { Contexts } from "../../generator/render/context/contexts.js";
import { render, type RenderOptions } from "../../generator/render/render.js";
import type { StartedFile, Starters } from "../../generator/render/rendered.js";
import type { App } from "../../runtime/src/entries/codegen/v1.js";

export interface GenerateOptions
  extends ModelOptions, ContextOptions, Partial<Omit<RenderOptions, "templates" | "description">> {
  /** Sources by their name in the templates folder. */
  templates?: Record<string, string>;
  filter?: Filter;
  /** Adds `description.ts`. */
  description?: boolean;
  /** Adds the starters and their registry to the files, under `../views/`. */
  views?: boolean;
}

export interface Generated {
  /** By path from the output folder. */
  files: Map<string, string>;
  diagnostics: Diagnostic[];
  contexts: Contexts;
  starters: Starters | undefined;
  started: StartedFile[] | undefined;
}

/** What a generated module exports is not known until it runs. */
export type Exports = any;

/** A description as an object, or as YAML or JSON text. Throws a ViewsmithError if it has errors. */
export async function generateFiles(document: object | string, options: GenerateOptions = {}): Promise<Generated> {
  const stdin = Readable.from([typeof document === "string" ? document : JSON.stringify(document, null, 2)]);
  const { description, reporter } = await loadDescription({ spec: "-", cwd: __dirname, stdin, filter: options.filter });
  const contexts = buildContexts(buildModel(description, options, reporter), options);
  const diagnostics = reporter.diagnostics();
  if (reporter.hasErrors()) throw new ViewsmithError(diagnostics);

  const {
    files: rendered,
    starters,
    started,
  } = await render(contexts, {
    runtime: "@viewsmith/runtime",
    viewsToOut: options.views ? "../api" : undefined,
    ...options,
    templates: Object.entries(options.templates ?? {}).map(([name, source]) => ({
      name,
      file: `templates/${name}`,
      source,
    })),
    description: options.description ? await description.bundle() : undefined,
  });
  const files = new Map(rendered.map(({ path, content }) => [path, content]));
  if (starters && options.views) {
    for (const view of starters.views) files.set(`../views/${view.file}`, view.content());
    files.set("../views/index.ts", starters.registry(starters.views));
  }
  return { files, diagnostics, contexts, starters, started };
}

/** A `require` for TypeScript files in memory. A path is relative to the output folder, with or without an ending. */
export function requireFrom(files: ReadonlyMap<string, string>): (path: string) => Exports {
  const sources = new Map(Array.from(files, ([path, source]) => [posix.join("/src/api", path), source]));
  const modules = new Map<string, { exports: Exports }>();
  const load = (folder: string, specifier: string): Exports => {
    const path = `${posix.join(folder, specifier).replace(/\.[jt]s$/, "")}.ts`;
    const loaded = modules.get(path);
    if (loaded) return loaded.exports;
    const source = sources.get(path);
    if (source === undefined) throw new Error(`${path} was not generated`);
    const { code } = transformSync(source, {
      swcrc: false,
      jsc: { target: "es2022", parser: { syntax: "typescript" } },
      module: { type: "commonjs" },
    });
    const module = { exports: {} };
    modules.set(path, module);
    const ownRequire = (name: string): Exports =>
      name.startsWith(".") ? load(posix.dirname(path), name) : require(name);
    new Function("module", "exports", "require", code)(module, module.exports, ownRequire);
    return module.exports;
  };
  return (path) => load("/src/api", path);
}

export async function loadGenerated(
  document: object | string,
  options?: GenerateOptions,
): Promise<(path: string) => Exports> {
  return requireFrom((await generateFiles(document, options)).files);
}

/** Unless `appOptions` says otherwise, every operation echoes its request and any credential is accepted. */
export async function appFrom(
  document: object | string,
  appOptions: object = {},
  generateOptions?: GenerateOptions,
): Promise<App<Exports, Exports>> {
  const { acceptAnyCredential, echo } = await import("../../runtime/src/entries/mock.js");
  const { createApp } = (await loadGenerated(document, generateOptions))("index");
  return createApp({ notImplemented: echo, security: acceptAnyCredential, ...appOptions });
}
