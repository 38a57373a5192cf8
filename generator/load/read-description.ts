import { checkIgnoredCodes } from "../diagnostics/codes.js";
import { failure, ViewsmithError } from "../diagnostics/diagnostic.js";
import { PathReader } from "./api/paths.js";
import { optionalObjectAt, type ReadContext } from "./api/read-context.js";
import { Security } from "./api/security.js";
import { readBasePath } from "./api/servers.js";
import { bundle } from "./bundle/bundle.js";
import type { Description, Json } from "./document.js";
import type { SourceFile } from "./files/source-file.js";
import { type SourceOptions, Sources } from "./files/sources.js";
import { type Filter, Selection } from "./filter.js";
import { applyOverlays } from "./overlay.js";
import { extensionsOf, isObject, itemsOf, type RawObject, textOf, textsOf } from "./raw.js";
import type { References } from "./references/references.js";
import { Resolver } from "./references/resolver.js";
import { IDENTIFYING_KEYWORD } from "./references/scopes.js";
import { Components } from "./schemas/components.js";
import { finishDefinitions } from "./schemas/definitions.js";
import { checkDialect } from "./schemas/read-keywords.js";
import { SchemaReader, type SchemaSet } from "./schemas/schema-reader.js";
import { SourceReporter } from "./source-reporter.js";
import { checkOfficialSchema } from "./structure/official-schema.js";
import { survey } from "./structure/survey.js";
import type { Limits } from "./text/syntax.js";
import { applyTransform, type Transform } from "./transform.js";
import { apiVersionOf, rootOf, versionOf } from "./version.js";

export interface LoadOptions extends SourceOptions {
  /** A file, a URL, or `-` for standard input. */
  spec: string;
  overlays?: readonly string[] | undefined;
  transform?: Transform | undefined;
  ignoreWarnings?: readonly string[] | undefined;
  filter?: Filter | undefined;
  /** Adds swagger-parser's check against the specification's own schema, which takes a few tenths of a second. */
  checksOfficialSchema?: boolean | undefined;
  /** Equal schemas stay separate objects, each with its own place. */
  keepsRepeats?: boolean | undefined;
  limits?: { bytes?: number | undefined; depth?: number | undefined } | undefined;
}

export interface Loaded {
  description: Description;
  reporter: SourceReporter;
  references: References;
}

/** Changes the schemas once all are read, and before those that are not in use are left out. */
export type SchemaPass = (set: SchemaSet, reporter: SourceReporter) => void;

/** Use `loadDescription` in `schema/`, whose `pass` makes the discriminators complete. */
export async function readDescription(options: LoadOptions, pass: SchemaPass): Promise<Loaded> {
  const limits: Limits = { bytes: options.limits?.bytes ?? 200_000_000, depth: options.limits?.depth ?? 512 };
  const sources = new Sources(options, limits);
  const reporter = new SourceReporter(sources.all, options.ignoreWarnings);
  for (const warning of checkIgnoredCodes(options.ignoreWarnings ?? [])) reporter.add(warning);
  let loaded: Loaded;
  try {
    loaded = await load(options, pass, limits, sources, reporter);
  } catch (error) {
    // Only a raised limit lets nesting reach the end of the stack.
    if (limits.depth <= 512 || !String(error).includes("call stack")) throw error;
    throw failure({
      code: "too-deep",
      message: "The description is nested too deeply to be read.",
      file: options.spec,
    });
  }
  for (const { warnings } of sources.all) for (const warning of warnings) reporter.add(warning);
  if (reporter.hasErrors()) throw new ViewsmithError(reporter.diagnostics());
  return loaded;
}

async function load(
  options: LoadOptions,
  pass: SchemaPass,
  limits: Limits,
  sources: Sources,
  reporter: SourceReporter,
): Promise<Loaded> {
  const source = await sources.entry(options.spec);
  const overlaid = await withOverlays(rootOf(source), options.overlays ?? [], sources, limits, reporter);
  const root = options.transform ? await applyTransform(options.transform, overlaid, limits, reporter) : overlaid;
  const version = versionOf(root, reporter);
  const resolver = new Resolver(sources);
  const mayIdentify = options.transform !== undefined || sources.all.some(({ text }) => IDENTIFYING_KEYWORD.test(text));
  resolver.scopes.addFile(source, root, mayIdentify);
  const entry = resolver.scopes.ofFile(source).top;
  const references = await survey(entry, version, resolver, reporter);
  checkDialect(root, "jsonSchemaDialect", reporter);

  const components = new Components(entry, version, references);
  const schemas = new SchemaReader({
    version,
    references,
    components,
    reporter,
    sources: sources.all,
    keepsRepeats: options.keepsRepeats,
    depthLimit: limits.depth,
  });
  const context: ReadContext = { version, root, references, schemas, reporter };
  const selection = new Selection(options.filter ?? {}, references.follow(root["tags"], "warning"));
  const api = readApi(context, selection, sources.all);
  const set = schemas.finish();
  pass(set, reporter);
  const definitions = finishDefinitions(set, { references, reporter, keepsUnused: !selection.isActive });
  const usedSchemas = new Set([...definitions.keys()].map((id) => set.nodes.get(id)));

  if (selection.isActive) {
    for (const diagnostic of selection.diagnostics()) reporter.add(diagnostic);
    const others = sources.all.filter(({ key }) => key !== "").map((other) => other.root);
    const sections = ["components", "definitions", "parameters", "responses"].map((key) => root[key]);
    for (const node of [...others, ...sections]) reporter.markLeftOut(node, true);
    for (const node of [...references.followed, ...usedSchemas]) reporter.markLeftOut(node, false);
    for (const node of selection.leftOut) reporter.markLeftOut(node, true);
  }
  if (options.checksOfficialSchema && !reporter.hasErrors()) await checkOfficialSchema(root, version, reporter);

  const leftOut = selection.isActive ? selection.leftOut : undefined;
  const isWhole = !leftOut && sources.all.every(({ key }) => key === "");
  const description: Description = {
    ...api,
    definitions,
    bundle: async () =>
      isWhole ? (root as Json) : bundle({ entry, version, references, components, leftOut, usedSchemas }),
  };
  reporter.derivedRoot = description;
  return { description: reporter.derive(description, root), reporter, references };
}

async function withOverlays(
  root: RawObject,
  names: readonly string[],
  sources: Sources,
  limits: Limits,
  reporter: SourceReporter,
): Promise<RawObject> {
  if (names.length === 0) return root;
  const overlays: SourceFile[] = [];
  for (const name of names) overlays.push(await sources.overlay(name));
  return applyOverlays(root, overlays, limits.depth, reporter);
}

function readApi(
  context: ReadContext,
  selection: Selection,
  sources: readonly SourceFile[],
): Omit<Description, "definitions" | "bundle"> {
  const info = optionalObjectAt(context.root, "info", context) ?? {};
  const basePath = readBasePath(context);
  const security = new Security(context);
  const paths = new PathReader(context, security, selection, basePath);
  const routes = paths.routes();
  return {
    title: textOf(info["title"]) ?? "",
    version: apiVersionOf(info, sources),
    ...textsOf(info, "description"),
    info: info as Description["info"],
    tags: itemsOf(context.references.follow(context.root["tags"], "warning")).filter(isObject) as Description["tags"],
    basePath,
    paths: routes,
    excluded: paths.excluded(routes),
    webhooks: paths.webhooks(),
    securitySchemes: security.schemes,
    extensions: extensionsOf(context.root),
  };
}
