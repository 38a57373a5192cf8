import { isUtf8 } from "node:buffer";
import { type Dirent, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, sep } from "node:path";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { byText, relativePath } from "../changes.js";
import { entriesOf } from "../folder.js";
import { withoutEnding } from "../shared-files.js";
import { emptyOutline, lineAt, type Outline } from "./outline.js";
import { skim } from "./skim.js";

export type Editor = typeof import("./editor.js");

export const loadEditor = (): Promise<Editor> => import("./editor.js");

export interface Source {
  file: string;
  text: string;
  /** Empty if the file does not parse. */
  outline: Outline;
  state: "skimmed" | "parsed" | "broken";
}

const MODULE = /\.(?:[cm]?ts|tsx)$/;
const NOT_A_VIEW = /\.(?:d|test|spec)\.\w+$/;
const SKIPPED_FOLDER = /^(?:\.|node_modules$|__(?:tests|mocks|fixtures)__$)/;

/** The modules of the views folder, and those elsewhere that they turn out to extend. */
export class Sources {
  /** Only these are ever changed. */
  readonly inFolder: Map<string, Source> = new Map();
  readonly notices: Diagnostic[] = [];
  readonly #elsewhere = new Map<string, Source>();
  readonly #cwd: string;

  private constructor(cwd: string) {
    this.#cwd = cwd;
  }

  static async read(views: string | undefined, out: string, cwd: string): Promise<Sources> {
    const sources = new Sources(cwd);
    const files = views === undefined ? [] : modulesIn(views, out, new Set());
    for (const file of files) sources.inFolder.set(file, await sources.#load(file));
    return sources;
  }

  async get(file: string): Promise<Source | undefined> {
    const known = this.inFolder.get(file) ?? this.#elsewhere.get(file);
    if (known || !isFile(file)) return known;
    const source = await this.#load(file);
    this.#elsewhere.set(file, source);
    return source;
  }

  /** Replaces a skimmed outline with the parser's. */
  async confirm(source: Source): Promise<void> {
    if (source.state !== "skimmed") return;
    const { parse, faultOf, outlineOf } = await loadEditor();
    const tree = parse(source.text, source.file);
    const fault = faultOf(tree);
    if (fault) return this.#break(source, `does not parse (${fault.message})`, fault.position);
    source.outline = outlineOf(tree);
    source.state = "parsed";
  }

  note(
    code: string,
    source: Pick<Source, "file" | "text">,
    at: number | undefined,
    message: string,
    hint: string,
  ): void {
    const line = at === undefined ? {} : { line: lineAt(source.text, at) };
    this.notices.push({ severity: "warning", code, message, hint, file: this.shown(source.file), ...line });
  }

  shown(file: string): string {
    return relativePath(this.#cwd, file);
  }

  async #load(file: string): Promise<Source> {
    const text = readFileSync(file, "utf8");
    const outline = file.endsWith("x") ? undefined : skim(text);
    const source: Source = { file, text, outline: outline ?? emptyOutline(), state: "skimmed" };
    if (text.includes("\uFFFD") && !isUtf8(readFileSync(file))) this.#break(source, "is not UTF-8", undefined);
    else if (!outline) await this.confirm(source);
    return source;
  }

  #break(source: Source, fault: string, position: number | undefined): void {
    source.outline = emptyOutline();
    source.state = "broken";
    const hint = "Mend it and generate again, to add whatever it lacks.";
    this.note("unparsable-view", source, position, `${this.shown(source.file)} ${fault}, so it is left alone`, hint);
  }
}

/** How the file `from` imports `file`. */
export function specifierFor(from: string, file: string, importEnding: string): string {
  const path = withoutEnding(relativePath(dirname(from), file));
  const system = /\.([cm])ts$/.exec(file)?.[1] ?? "";
  return `${path.startsWith("../") ? "" : "./"}${path}${importEnding.replace(".", `.${system}`)}`;
}

function modulesIn(folder: string, out: string, seen: Set<string>): string[] {
  const entries = entriesOf(folder).toSorted((a, b) => byText(a.name, b.name));
  if (entries.length === 0 || seen.has(realpathSync(folder))) return [];
  seen.add(realpathSync(folder));
  return entries.flatMap((entry) => {
    const path = folder + sep + entry.name;
    const kind = followed(entry, path);
    if (kind?.isDirectory()) return path === out || SKIPPED_FOLDER.test(entry.name) ? [] : modulesIn(path, out, seen);
    return kind?.isFile() && MODULE.test(entry.name) && !NOT_A_VIEW.test(entry.name) ? [path] : [];
  });
}

function followed(entry: Dirent, path: string): Pick<Dirent, "isFile" | "isDirectory"> | undefined {
  return entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
