/** Files of the user's own design, generated beside the built-in ones, or started once in a folder of theirs. */
import { failure } from "../diagnostics/diagnostic.js";
import type { GeneratedFile, StartedFile } from "./rendered.js";
import { suggestion, type TemplateFile } from "./template-faults.js";
import type { RunTemplate } from "./template-set.js";

export interface ExtraFile {
  /** A file in the templates folder, such as `client.hbs`. Where it gives only white space, no file is written. */
  template: string;
  /** Where it goes within the output folder. This is a template too: `docs/{{file}}.md`. */
  path: string;
  /** What there is one file for, and so what both templates see. By default `document`. */
  each?: "document" | "view" | "operation" | "schema" | "tag" | undefined;
  /** The folder that it goes into, by default `out`. In `client` the templates see the client's contexts. */
  into?: "out" | "client" | undefined;
  /** A folder outside the output folder for `path` to lie in. The file is written only while it is missing, and is yours. */
  startIn?: string | undefined;
  /**
   * Marks a file that lists things from all over the description, each on one indented line or in one import. Branches
   * that add different lines then merge, and `format` leaves the file alone.
   */
  shared?: boolean | undefined;
}

/** The contexts that one folder has for each kind of extra file. */
export type Subjects = Record<NonNullable<ExtraFile["each"]>, () => readonly object[]>;

const NOT_PORTABLE = /[\p{Cc}\p{Surrogate}\\:*?"<>|]|[. ](?:\/|$)|(?:^|\/)(?:con|prn|aux|nul|com\d|lpt\d)(?:[./]|$)/iu;
const KEPT_FOR_OTHERS = /(?:^|\/)\.git(?:\/|$)|^\.viewsmith|^\.gitattributes(?:\/|$)/i;
const MAX_NAME_BYTES = 200;

export function pathTemplateOf({ path }: ExtraFile, index: number): TemplateFile {
  const name = `extraFiles[${index}].path`;
  return { name, file: name, source: path };
}

export function checkExtraTemplates(extraFiles: readonly ExtraFile[], templates: readonly TemplateFile[]): void {
  const names = templates.map(({ name }) => name);
  const missing = extraFiles.find(({ template }) => !names.includes(template));
  if (!missing) return;
  throw failure({
    code: "missing-template",
    message: `extraFiles names the template ${missing.template}, which is not in the templates folder`,
    hint: suggestion(missing.template, names, "Add the file, and give its folder with `templates` or --templates."),
  });
}

export function renderExtraFiles(
  extraFiles: readonly ExtraFile[],
  into: ExtraFile["into"],
  subjects: Subjects,
  run: RunTemplate,
  others: readonly GeneratedFile[],
): { generated: GeneratedFile[]; started: StartedFile[] } {
  const generated: GeneratedFile[] = [];
  const started: StartedFile[] = [];
  if (extraFiles.length === 0) return { generated, started };
  const [inOutput, elsewhere] = [new TakenPaths(), new TakenPaths()];
  for (const { path } of others) inOutput.take(path);
  for (const [index, extra] of extraFiles.entries()) {
    const { template, each = "document", startIn: folder, shared = false } = extra;
    if ((extra.into ?? "out") !== into) continue;
    for (const context of subjects[each]()) {
      const content = run(template, context);
      if (content.trim() === "") continue;
      const path = run(pathTemplateOf(extra, index).name, context).replace(/^\.\//, "");
      const place = folder === undefined ? "the output folder" : "the folder of startIn";
      const fault =
        faultOf(path, place) ?? (folder === undefined ? inOutput.take(path) : elsewhere.take(`${folder}/${path}`));
      if (fault !== undefined) {
        throw failure({
          code: "invalid-extra-file",
          message: `${template} cannot be written to ${JSON.stringify(path)}: ${fault}`,
          hint: `Give each file a path of its own within ${place}. {{file}} and {{kebab text}} are safe in one.`,
        });
      }
      if (folder === undefined) generated.push({ path, content, shared });
      else started.push({ folder, path, content });
    }
  }
  return { generated, started };
}

function faultOf(path: string, place: string): string | undefined {
  const segments = path.split("/");
  if (/^(?:[/\\]|[a-z]:)/i.test(path) || segments.includes("..")) return `that could lead out of ${place}`;
  if (segments.includes("")) return "a name in it is empty";
  if (NOT_PORTABLE.test(path)) return "not every system allows that name";
  if (KEPT_FOR_OTHERS.test(path)) return "that name belongs to git or to viewsmith";
  return segments.some((segment) => Buffer.byteLength(segment) > MAX_NAME_BYTES)
    ? "a name in it is too long"
    : undefined;
}

/** Compares paths as a file system does that ignores letter case. */
class TakenPaths {
  readonly #files = new Set<string>();
  readonly #folders = new Set<string>();

  /** Says what is in the way, if anything is. */
  take(path: string): string | undefined {
    const segments = path.normalize("NFC").toUpperCase().toLowerCase().split("/");
    const folders = segments.map((_, index) => segments.slice(0, index + 1).join("/"));
    const file = folders.pop()!;
    if (this.#files.has(file)) return "another generated file has that path";
    if (this.#folders.has(file) || folders.some((folder) => this.#files.has(folder))) {
      return "one name would be both a file and a folder";
    }
    this.#files.add(file);
    for (const folder of folders) this.#folders.add(folder);
    return undefined;
  }
}
