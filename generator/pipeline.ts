/** load -> model -> emit -> render -> plan. Each stage is imported when it is reached, so a command pays only for its own. */
import { isAbsolute, join } from "node:path";
import { displayPath, importPath } from "./config/paths.js";
import { placelessFiles } from "./config/placeless-files.js";
import { checkAgreement } from "./config/schema-sources.js";
import {
  checkFolders,
  chooseRuntime,
  type OutputSettings,
  type SchemaSource,
  type Settings,
  withModules,
} from "./config/settings.js";
import { UNKNOWN_CODE } from "./diagnostics/codes.js";
import { type Diagnostic, type Reporter, ViewsmithError } from "./diagnostics/diagnostic.js";
import type { Description } from "./load/document.js";
import type { ListedRoute } from "./model/list-routes.js";
import type { ApiModel } from "./model/model.js";
import type { Plan } from "./output/plan.js";
import type { ClientContext } from "./render/context/client.js";
import type { Contexts } from "./render/context/contexts.js";
import type { RenderOptions } from "./render/render.js";
import type { Rendered } from "./render/rendered.js";

export interface Observer {
  /** Told of each file or folder that is read or looked for, also when the run fails. */
  onFile?: ((path: string) => void) | undefined;
  onStep?: ((label: string) => void) | undefined;
}

interface Loaded {
  description: Description;
  reporter: Reporter;
}

export interface Modelled extends Loaded {
  model: ApiModel;
  contexts: Contexts;
  /** The schemas that other APIs generate, by their files. */
  imported: { source: Settings; files: ReadonlySet<string> }[];
  warnings: Diagnostic[];
}

export interface Planned extends Modelled {
  /** One for each folder: the output folder's and then the client's. */
  plans: Plan[];
}

async function load(settings: Settings, { onFile, onStep }: Observer): Promise<Loaded> {
  onStep?.(`Reading ${displayPath(settings.cwd, settings.spec)}`);
  const { loadDescription } = await import("./schema/load-description.js");
  return loadDescription({ checksOfficialSchema: settings.strict, ...settings, onFile });
}

/** A stale entry in `ignoreWarnings` is no fault of the description or the templates. */
const failsUnderStrict = ({ code }: Diagnostic): boolean => code !== UNKNOWN_CODE;

/** Later stages report too, so the verdict on the description comes after them. */
function warningsOf(reporter: Reporter, { strict }: Settings): Diagnostic[] {
  const diagnostics = reporter.diagnostics();
  if (reporter.hasErrors() || (strict && diagnostics.some(failsUnderStrict))) throw new ViewsmithError(diagnostics);
  return diagnostics;
}

export async function routesOf(
  settings: Settings,
  observer: Observer = {},
): Promise<{ routes: ListedRoute[]; warnings: Diagnostic[] }> {
  const { description, reporter } = await load(settings, observer);
  const { listRoutes } = await import("./model/list-routes.js");
  const routes = listRoutes(description, settings, reporter);
  return { routes, warnings: warningsOf(reporter, settings) };
}

/** Generated code wants the way to the user's modules from its own folder. */
function seenFrom(folder: string, settings: Settings): Settings {
  return withModules(settings, (from) => (isAbsolute(from) ? importPath(folder, from) : from));
}

/** Without `sources`, the code stands alone, as it must where it is run from memory. */
export async function modelOf(
  settings: Settings,
  observer: Observer = {},
  sources: readonly SchemaSource[] = [],
): Promise<Modelled> {
  const { description, reporter } = await load(settings, observer);
  const others: (SchemaSource & Loaded & { ids: Set<string> })[] = [];
  for (const source of sources) {
    checkAgreement(settings, source);
    const { definitionsSharedWith } = await import("./model/shared-schemas.js");
    const other = await load(source.settings, observer);
    others.push({ ...source, ...other, ids: definitionsSharedWith(description, other.description) });
  }
  observer.onStep?.("Writing types and schemas");
  const { buildModel } = await import("./model/build-model.js");
  const { buildContexts } = await import("./render/context/api.js");
  const options = seenFrom(settings.out ?? settings.cwd, settings);
  const model = buildModel(
    description,
    { ...options, shared: new Set(others.flatMap(({ ids }) => [...ids])) },
    reporter,
  );
  const imported: Modelled["imported"] = [];
  for (const other of others) {
    const { importableFiles } = await import("./emit/modules/importable.js");
    const theirs = buildModel(other.description, options, other.reporter);
    imported.push({ source: other.settings, files: importableFiles(other.ids, model, theirs, other.label) });
  }
  const contexts = buildContexts(model, options);
  return { description, reporter, model, contexts, imported, warnings: warningsOf(reporter, settings) };
}

async function adapted(modelled: Modelled, options: RenderOptions): Promise<ApiModel | undefined> {
  const { adaptedModel } = await import("./render/adapt-model.js");
  return adaptedModel(modelled.model, modelled.contexts.api, options);
}

export async function clientContextOf({ model }: Pick<Modelled, "model">, settings: Settings): Promise<ClientContext> {
  const { buildClientContext } = await import("./render/context/client.js");
  return buildClientContext(model, seenFrom(settings.client ?? settings.cwd, settings));
}

/** Where the folder of `settings` finds each imported schema: by the other API's package name, or else by its path. */
async function importedSchemasOf(
  { imported }: Modelled,
  { out, importEnding }: OutputSettings,
  side: "out" | "client",
): Promise<Map<string, string>> {
  const { outputModule } = await import("./render/starters.js");
  const entries = imported.flatMap(({ source, files }) => {
    const folder = source[side];
    if (folder === undefined) return [];
    const way = {
      viewsToOut: importPath(join(out, "schemas"), folder),
      outPackage: source[`${side}Package`],
      importEnding,
    };
    return Array.from(files, (file): [string, string] => [file, outputModule(way, `schemas/${file}`)]);
  });
  return new Map(entries);
}

async function renderOptionsOf(settings: OutputSettings, { onFile }: Observer): Promise<RenderOptions> {
  const { cwd, helpers, extraFiles, format, importEnding = ".js" } = settings;
  const { readTemplates } = await import("./config/read-templates.js");
  return {
    runtime: chooseRuntime(settings, onFile),
    importEnding,
    templates: readTemplates(settings, cwd, onFile),
    helpers,
    extraFiles,
    format,
  };
}

export async function renderApi(
  modelled: Modelled,
  settings: OutputSettings,
  observer: Observer = {},
): Promise<Rendered> {
  const { out, views, outPackage } = settings;
  observer.onStep?.("Rendering templates");
  const { render } = await import("./render/render.js");
  const { buildContexts } = await import("./render/context/api.js");
  const options = await renderOptionsOf(settings, observer);
  const model = await adapted(modelled, options);
  return render(model ? buildContexts(model, seenFrom(out, settings)) : modelled.contexts, {
    ...options,
    outPackage,
    importedSchemas: await importedSchemasOf(modelled, settings, "out"),
    viewsToOut: views === undefined ? undefined : importPath(views, out),
    description: settings.description ? await modelled.description.bundle() : undefined,
  });
}

/** Everything but the writing. With `fix`, the user's code is to follow renames. */
export async function planApi(settings: Settings, observer: Observer = {}, fix: boolean = false): Promise<Planned> {
  checkFolders(settings);
  const modelled = await modelOf(settings, observer, settings.schemaSources);
  const { out, client } = settings;
  const folders: { rendered: Rendered; settings: OutputSettings }[] = [];
  if (out !== undefined) {
    const forServer = { ...settings, out };
    folders.push({ rendered: await renderApi(modelled, forServer, observer), settings: forServer });
  }
  if (client !== undefined) {
    const forClient = { ...settings, out: client };
    folders.push({ rendered: await clientFilesOf(modelled, forClient, observer), settings: forClient });
  }
  // Both folders have the same templates, and so the same warnings about them.
  const own = [...placelessFiles(settings), ...(folders[0]?.rendered.warnings ?? [])];
  const warnings = [...modelled.warnings, ...own.filter(({ code }) => !settings.ignoreWarnings?.includes(code))];
  if (settings.strict && warnings.some(failsUnderStrict)) throw new ViewsmithError(warnings);

  const { planStartedFiles } = await import("./output/started-files.js");
  const plans: Plan[] = [];
  for (const folder of folders) {
    observer.onStep?.(`Comparing with ${displayPath(settings.cwd, folder.settings.out)}`);
    const plan = await planOf(folder.rendered, folder.settings, fix);
    const others = [...plans, plan].flatMap(({ views }) => views);
    const outs = folders.map((each) => each.settings.out);
    const started = planStartedFiles(folder.rendered.started ?? [], others, outs, settings.cwd);
    plans.push({ ...plan, views: [...plan.views, ...started] });
  }
  return { ...modelled, warnings, plans };
}

/** `check` has the time for the slower validation, which `generate` runs only under `strict`. */
export function planCheck(settings: Settings, observer: Observer = {}): Promise<Planned> {
  return planApi({ ...settings, checksOfficialSchema: true }, observer);
}

async function clientFilesOf(modelled: Modelled, settings: OutputSettings, observer: Observer): Promise<Rendered> {
  observer.onStep?.("Writing the client");
  const { renderClient } = await import("./render/render-client.js");
  const options = await renderOptionsOf(settings, observer);
  const client = await clientContextOf({ model: (await adapted(modelled, options)) ?? modelled.model }, settings);
  const importedSchemas = await importedSchemasOf(modelled, settings, "client");
  return renderClient(modelled.contexts.api, client, { ...options, importedSchemas });
}

async function planOf(rendered: Rendered, settings: OutputSettings, fix: boolean): Promise<Plan> {
  const { out, views, client, cwd, home, importEnding = ".js" } = settings;
  if (!rendered.starters || views === undefined) {
    const { planOutput } = await import("./output/plan.js");
    return planOutput(rendered, { out, cwd });
  }
  const { planProject } = await import("./user-code/plan-project.js");
  return planProject(rendered, rendered.starters, { out, views, client, importEnding, cwd, home, fix });
}
