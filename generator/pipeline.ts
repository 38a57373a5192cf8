/** load -> model -> emit -> render -> plan. Each stage is imported when it is reached, so a command pays only for its own. */
import { isAbsolute } from "node:path";
import { displayPath, importPath } from "./config/paths.js";
import { checkFolders, chooseRuntime, type OutputSettings, type Settings, withModules } from "./config/settings.js";
import { type Diagnostic, type Reporter, ViewsmithError } from "./diagnostics/diagnostic.js";
import type { Description } from "./load/document.js";
import type { ListedRoute } from "./model/list-routes.js";
import type { ApiModel } from "./model/model.js";
import type { Plan } from "./output/plan.js";
import type { Contexts } from "./render/context/contexts.js";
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
  warnings: Diagnostic[];
}

export interface Planned extends Modelled {
  plan: Plan;
}

async function load(settings: Settings, { onFile, onStep }: Observer): Promise<Loaded> {
  onStep?.(`Reading ${displayPath(settings.cwd, settings.spec)}`);
  const { loadDescription } = await import("./load/load-description.js");
  return loadDescription({ ...settings, onFile });
}

/** Later stages report too, so the verdict on the description comes after them. */
function warningsOf(reporter: Reporter, { strict }: Settings): Diagnostic[] {
  const diagnostics = reporter.diagnostics();
  if (reporter.hasErrors() || (strict && diagnostics.length > 0)) throw new ViewsmithError(diagnostics);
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

export async function modelOf(settings: Settings, observer: Observer = {}): Promise<Modelled> {
  const { description, reporter } = await load(settings, observer);
  observer.onStep?.("Writing types and validators");
  const { buildModel } = await import("./model/build-model.js");
  const { buildContexts } = await import("./render/context/api.js");
  // Generated code wants the way from the output folder.
  const { out, cwd } = settings;
  const options = withModules(settings, (from) => (isAbsolute(from) ? importPath(out ?? cwd, from) : from));
  const model = buildModel(description, options, reporter);
  const contexts = buildContexts(model, options);
  return { description, reporter, model, contexts, warnings: warningsOf(reporter, settings) };
}

export async function renderApi(
  { description, contexts }: Modelled,
  settings: OutputSettings,
  observer: Observer = {},
): Promise<Rendered> {
  const { out, views, helpers, extraFiles, format, importEnding = ".js" } = settings;
  observer.onStep?.("Rendering templates");
  const { render } = await import("./render/render.js");
  const { readTemplates } = await import("./config/read-templates.js");
  return render(contexts, {
    runtime: chooseRuntime(settings, observer.onFile),
    importEnding,
    templates:
      settings.templates === undefined ? undefined : readTemplates(settings.templates, settings, observer.onFile),
    helpers,
    extraFiles,
    format,
    outPackage: settings.outPackage,
    viewsToOut: views === undefined ? undefined : importPath(views, out),
    description: settings.description ? await description.bundle() : undefined,
  });
}

/** Everything but the writing. With `fix`, the user's code is to follow renames. */
export async function planApi(
  settings: OutputSettings,
  observer: Observer = {},
  fix: boolean = false,
): Promise<Planned> {
  checkFolders(settings);
  const modelled = await modelOf(settings, observer);
  const rendered = await renderApi(modelled, settings, observer);
  const { out, cwd } = settings;
  observer.onStep?.(`Comparing with ${displayPath(cwd, out)}`);
  const plan = await planOf(rendered, settings, fix);
  const { planStartedFiles } = await import("./output/started-files.js");
  const started = planStartedFiles(rendered.started ?? [], plan.views, out, cwd);
  return { ...modelled, plan: { ...plan, views: [...plan.views, ...started] } };
}

async function planOf(rendered: Rendered, settings: OutputSettings, fix: boolean): Promise<Plan> {
  const { out, views, cwd, importEnding = ".js" } = settings;
  if (!rendered.starters || views === undefined) {
    const { planOutput } = await import("./output/plan.js");
    return planOutput(rendered, { out, cwd });
  }
  const { planProject } = await import("./views/plan-project.js");
  return planProject(rendered, rendered.starters, { out, views, importEnding, cwd, fix });
}
