import { literal } from "../code/escape.js";
import { failure } from "../diagnostics/diagnostic.js";
import type { Json } from "../load/document.js";
import type { Contexts, DescriptionContext } from "./context/contexts.js";
import type { TemplateHelper } from "./checked-helpers.js";
import { checkExtraTemplates, type ExtraFile, pathTemplateOf, renderExtraFiles, type Subjects } from "./extra-files.js";
import type { GeneratedFile, Rendered, Starters } from "./rendered.js";
import { startersOf } from "./starters.js";
import { tagsOf } from "./tags.js";
import type { TemplateFile } from "./template-faults.js";
import type { ImportEnding } from "./template-helpers.js";
import { loadTemplates, type RunTemplate } from "./template-set.js";
import { withUsedImports } from "./used-imports.js";

export type { ExtraFile, ImportEnding, TemplateFile, TemplateHelper };

/** Lays out one generated file, whose path is relative to the output folder. */
export type Formatter = (content: string, path: string) => string | Promise<string>;

export interface RenderOptions {
  /** `@viewsmith/runtime` or what stands in for it. */
  runtime: string;
  importEnding?: ImportEnding | undefined;
  /** The templates of presets and of the project, the lowest layer first. */
  templates?: readonly TemplateFile[] | undefined;
  /** Handlebars helpers for your templates, by name. */
  helpers?: Readonly<Record<string, TemplateHelper>> | undefined;
  /** More files to generate, from templates of your own. */
  extraFiles?: readonly ExtraFile[] | undefined;
  /** Runs on each generated file, except those that keep one line for each entry so that branches merge. */
  format?: Formatter | undefined;
  /** The way from the views folder to the output folder, with forward slashes. It gives starters. */
  viewsToOut?: string | undefined;
  /** The name by which your views import the output folder: `@shop/api`, or a pattern such as `@shop/api/*.js`. */
  outPackage?: string | undefined;
  /** For each schema that another API generates, by its file: the module to take it from. */
  importedSchemas?: ReadonlyMap<string, string> | undefined;
  /** The bundled description. It gives `description.ts`. */
  description?: Json | undefined;
}

/** Makes the files in memory. Throws a ViewsmithError for a mistake in the user's templates or their options. */
export async function render(contexts: Contexts, options: RenderOptions): Promise<Rendered> {
  const { api, mocks } = contexts;
  const { templates = [], extraFiles = [], viewsToOut } = options;
  const { run, runOwn, warnings } = templatesFor(api, options);
  const file = fileMaker(run, options);
  const files = [
    file("index", "index", api),
    file("routes", "routes", api, true),
    ...api.views.map((view) => file(`views/${view.file}`, "view", view)),
    ...(api.schemas.length > 0 ? [file("schemas/index", "schema-index", api, true)] : []),
    ...schemaFiles(api.schemas, "schema", file, options),
    ...api.responses.map((response) => file(`responses/${response.file}`, "shared-module", response)),
    ...api.headers.map((header) => file(`headers/${header.file}`, "shared-module", header)),
    ...api.validators.map((module) => file(`validators/${module.file}`, "shared-validator", module)),
    ...api.webhooks.map((webhook) => file(`webhooks/${webhook.file}`, "webhook", webhook)),
  ];
  if (mocks) files.push(file("mocks", "mocks", mocks, true));
  if (options.description !== undefined) {
    files.push(
      file("description", "description", { document: literal(options.description) } satisfies DescriptionContext),
    );
  }
  const { generated, started } = renderExtraFiles(extraFiles, "out", subjectsOf(api), runOwn, files);
  files.push(...generated);
  if (options.format) await formatAll(files, options.format);

  if (viewsToOut === undefined) return { files, started, warnings };
  const starters = startersOf(api, { ...options, viewsToOut }, run);
  if (templates.length > 0) tryStarters(starters);
  return { files, starters, started, warnings };
}

function subjectsOf(api: Contexts["api"]): Subjects {
  return {
    document: () => [api],
    view: () => api.views,
    operation: () => api.operations,
    schema: () => api.schemas,
    tag: () => tagsOf(api.operations, api.tags),
  };
}

export function templatesFor(api: Contexts["api"], options: RenderOptions): ReturnType<typeof loadTemplates> {
  const { runtime, importEnding = ".js", templates = [], helpers = {}, extraFiles = [] } = options;
  checkExtraTemplates(extraFiles, templates);
  return loadTemplates({
    api,
    style: { runtime, importEnding },
    files: templates,
    helpers,
    inUse: extraFiles.map(({ template }) => template),
    inline: extraFiles.map(pathTemplateOf),
  });
}

/** The path and the template are without their endings. */
type MakeFile = (path: string, template: string, context: object, shared?: boolean) => GeneratedFile;

export function fileMaker(run: RunTemplate, { templates = [] }: RenderOptions): MakeFile {
  return (path, template, context, shared = false) => ({
    path: `${path}.ts`,
    content: withUsedImports(context, templates.length > 0, () => run(`${template}.hbs`, context)),
    shared,
  });
}

export function schemaFiles(
  schemas: readonly { file: string }[],
  template: string,
  file: MakeFile,
  { importedSchemas }: RenderOptions,
): GeneratedFile[] {
  return schemas.map((schema) => {
    const [path, from] = [`schemas/${schema.file}`, importedSchemas?.get(schema.file)];
    return from === undefined ? file(path, template, schema) : file(path, "imported-schema", { from });
  });
}

export async function formatAll(files: readonly GeneratedFile[], format: Formatter): Promise<void> {
  for (const file of files.filter(({ shared }) => !shared)) {
    try {
      const formatted: unknown = await format(file.content, file.path);
      if (typeof formatted !== "string") throw new TypeError("it must return the file's text");
      file.content = formatted;
    } catch (error) {
      const cause = (error as Error | undefined)?.message ?? String(error);
      throw failure({ code: "formatter-failed", message: `The formatter failed on ${file.path}: ${cause}` });
    }
  }
}

/** Most runs start no file, and a mistake in a starter's template should not wait for one that does. */
function tryStarters(starters: Starters): void {
  const sample = starters.views.slice(0, 1);
  for (const view of sample) view.content();
  starters.registry(sample);
}
