import { isUtf8 } from "node:buffer";
import { type Dirent, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, sep } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { byText, relativePath } from "../output/changes.js";
import { entriesOf } from "../output/folder.js";
import { withoutEnding } from "../output/shared-files.js";
import { emptyOutline, lineAt, type Outline } from "./outline.js";
import { faultOf, outlineOf, parse } from "./parse.js";

export interface UserModule {
  file: string;
  text: string;
  /** Empty if the file does not parse. */
  outline: Outline;
  isBroken: boolean;
}

const MODULE = /\.(?:[cm]?ts|tsx)$/;
const NOT_A_VIEW = /\.(?:d|test|spec)\.\w+$/;
const NO_VIEWS = /^__(?:tests|mocks|fixtures)__$/;
const NEVER_ENTERED = /^(?:\.|node_modules$)/;

/** By file, so that a watcher parses only what has changed. */
const outlined = new Map<string, UserModule>();

/** The modules of the views folder, and those elsewhere that they turn out to extend. */
export class UserModules {
  /** Only these are ever changed. */
  readonly inFolder: Map<string, UserModule> = new Map();
  readonly notices: Diagnostic[] = [];
  readonly #elsewhere = new Map<string, UserModule>();
  readonly #cwd: string;
  readonly #texts: ReadonlyMap<string, string>;

  /** `texts` stand in for what those files hold on disk. */
  constructor(views: string | undefined, out: string, cwd: string, texts: ReadonlyMap<string, string> = new Map()) {
    this.#cwd = cwd;
    this.#texts = texts;
    const files = views === undefined ? [] : modulesIn(views, (name, path) => path === out || NO_VIEWS.test(name));
    for (const file of files) if (!NOT_A_VIEW.test(file)) this.inFolder.set(file, this.#load(file));
  }

  get(file: string): UserModule | undefined {
    const known = this.inFolder.get(file) ?? this.#elsewhere.get(file);
    if (known || !isFile(file)) return known;
    const source = this.#load(file);
    this.#elsewhere.set(file, source);
    return source;
  }

  note(
    code: string,
    source: Pick<UserModule, "file" | "text">,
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

  #load(file: string): UserModule {
    const text = this.#texts.get(file) ?? readFileSync(file, "utf8");
    if (!isText(file, text)) return this.#broken({ file, text }, "is not UTF-8", undefined);
    const known = outlined.get(file);
    if (known?.text === text) return known;
    const tree = parse(text, file);
    const fault = faultOf(tree);
    if (fault) return this.#broken({ file, text }, `does not parse (${fault.message})`, fault.position);
    const source = { file, text, outline: outlineOf(tree), isBroken: false };
    outlined.set(file, source);
    return source;
  }

  #broken(source: Pick<UserModule, "file" | "text">, fault: string, position: number | undefined): UserModule {
    const hint = "Mend it and generate again, to add whatever it lacks.";
    this.note("unparsable-view", source, position, `${this.shown(source.file)} ${fault}, so it is left alone`, hint);
    return { ...source, outline: emptyOutline(), isBroken: true };
  }
}

/** Whether writing `text` back would keep the file's bytes. */
export function isText(file: string, text: string): boolean {
  return !text.includes("\uFFFD") || isUtf8(readFileSync(file));
}

/** How the file `from` imports `file`. */
export function specifierFor(from: string, file: string, importEnding: string): string {
  const path = withoutEnding(relativePath(dirname(from), file));
  const system = /\.([cm])ts$/.exec(file)?.[1] ?? "";
  return `${path.startsWith("../") ? "" : "./"}${path}${importEnding.replace(".", `.${system}`)}`;
}

/** The TypeScript files below a folder, in a fixed order. */
export function modulesIn(
  folder: string,
  isSkipped: (name: string, path: string) => boolean,
  seen: Set<string> = new Set(),
): string[] {
  const entries = entriesOf(folder).toSorted((a, b) => byText(a.name, b.name));
  if (entries.length === 0 || seen.has(realpathSync(folder))) return [];
  seen.add(realpathSync(folder));
  return entries.flatMap((entry) => {
    const path = folder + sep + entry.name;
    const kind = followed(entry, path);
    if (!kind?.isDirectory()) return kind?.isFile() && MODULE.test(entry.name) ? [path] : [];
    return NEVER_ENTERED.test(entry.name) || isSkipped(entry.name, path) ? [] : modulesIn(path, isSkipped, seen);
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
