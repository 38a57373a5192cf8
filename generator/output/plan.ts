import { readFileSync } from "node:fs";
import { type Diagnostic, failure } from "../diagnostics/diagnostic.js";
import type { GeneratedFile, Rendered } from "../render/rendered.js";
import { type Change, type Plan, relativePath, withLf } from "./changes.js";
import { Comparison } from "./compare.js";
import { diskFailure, isScrap } from "./disk.js";
import { Folder } from "./folder.js";
import { ATTRIBUTES_NAME, attributesFor } from "./git-attributes.js";
import {
  type Entries,
  formatInterimManifest,
  formatManifest,
  type Manifest,
  MANIFEST_NAME,
  parseManifest,
  staysInside,
} from "./manifest.js";

export type { Plan } from "./changes.js";

export interface OutputOptions {
  /** Absolute, as is `cwd`. */
  out: string;
  /** Messages name files from here, and hand-edited files are saved below it. The process's own by default. */
  cwd?: string | undefined;
}

/** Works out what generating would do to the output folder. It only reads. */
export async function planOutput(rendered: Rendered, options: OutputOptions): Promise<Plan> {
  const { out, cwd = process.cwd() } = options;
  try {
    return planGeneratedFiles(rendered.files, out, cwd);
  } catch (error) {
    throw diskFailure(error, "read", cwd);
  }
}

/** Whether `generate`, with `--fix` if need be, would change something, or a path has no class. */
export function hasDrift(plan: Plan): boolean {
  return isMendable(plan) || plan.pathsWithoutClass.length > 0;
}

/** Notices do not count, as generating would not end them. */
export function isMendable(plan: Plan): boolean {
  return plan.views.length > 0 || driftOf(plan).length > 0 || plan.renames.some(({ state }) => state === "pending");
}

/** Whether a class or a handler of the user's has lost its place in the description, so that no request reaches it. */
export function hasOrphans({ notices }: Plan): boolean {
  return notices.some(({ code }) => code === "removed-view" || code === "ambiguous-rename");
}

export function isCurrent(plan: Plan): boolean {
  return !hasDrift(plan) && !hasOrphans(plan);
}

export function driftOf({ changes, manifest }: Plan): Change[] {
  return [...changes, ...(manifest.change ? [manifest.change] : [])].filter(({ kind }) => kind !== "unordered");
}

function planGeneratedFiles(rendered: readonly GeneratedFile[], out: string, cwd: string): Plan {
  checkPaths(rendered);
  const folder = new Folder(out);
  if (folder.isFile) {
    const file = relativePath(cwd, out);
    throw failure({ code: "foreign-file", message: `The output folder ${file} is a file`, file });
  }
  const file = folder.absolute(MANIFEST_NAME);
  const shownAs = relativePath(cwd, file);
  const before = readManifestText(folder, shownAs);
  const old = parseManifest(before ?? "", shownAs);
  const hasAttributes = rendered.some(({ path }) => path === ATTRIBUTES_NAME);
  const files = hasAttributes ? rendered : [...rendered, attributesFor(rendered)];
  const comparison = new Comparison(files, folder, old, cwd);
  const { notices, entries } = comparison;
  const change = manifestChange(file, before, old, entries, comparison.changes);
  // `check` accepts what a merge leaves, so `generate` must not change it either. The next real change tidies it.
  const isLeftAlone =
    (change === undefined || (change.kind === "unordered" && vouchesFor(old, entries))) &&
    comparison.changes.every(({ kind }) => kind === "unordered");
  const changes = isLeftAlone ? [] : comparison.changes;
  return {
    out,
    cwd,
    changes,
    unchanged: comparison.unchanged + comparison.changes.length - changes.length,
    manifest: {
      file,
      interim: changes.length === 0 ? "" : formatInterimManifest(old.entries, entries),
      change: isLeftAlone ? undefined : change,
    },
    scraps: [...folder.filesSeen()].filter(isScrap).map((path) => folder.absolute(path)),
    views: [],
    renames: [],
    pathsWithoutClass: [],
    notices: [...old.refused.map((path) => refusal(path, shownAs)), ...notices],
  };
}

function readManifestText(folder: Folder, shownAs: string): string | undefined {
  const found = folder.find(MANIFEST_NAME);
  if (!found) return undefined;
  if (found.kind === "file") return withLf(readFileSync(folder.absolute(found.path), "utf8"));
  throw failure({
    code: "foreign-file",
    message: `${shownAs} is not a plain file, and is in the way of the manifest`,
    hint: "Move it away.",
    file: shownAs,
  });
}

/** A merged manifest that lists the right files is not drift, whatever the order and the digests of its lines. */
function manifestChange(
  file: string,
  before: string | undefined,
  old: Manifest,
  entries: Entries,
  changes: readonly Change[],
): Change | undefined {
  const after = formatManifest(entries);
  if (before === undefined) return { kind: "missing", file, after };
  if (before === after) return undefined;
  const hasSameFiles = old.entries.size === entries.size && [...entries.keys()].every((path) => old.entries.has(path));
  const isHarmless = old.isSound && hasSameFiles && changes.every(({ kind }) => kind === "unordered");
  return { kind: isHarmless ? "unordered" : "stale", file, before, after };
}

/** Whether the next run would know each file as generated. One that two branches changed has the digests of both. */
function vouchesFor(old: Manifest, entries: Entries): boolean {
  const isKnown = ([path, [hash]]: [string, Set<string>]): boolean =>
    old.entries.get(path)!.has(hash!) || old.entries.get(path)!.size > 1;
  return !old.isOlderFormat && [...entries].every(isKnown);
}

/** The configuration can name extra files, so the rendered paths are not all our own. */
function checkPaths(files: readonly GeneratedFile[]): void {
  const taken = new Map([[MANIFEST_NAME, MANIFEST_NAME]]);
  for (const { path } of files) {
    if (!staysInside(path)) {
      const message = `The generated file ${JSON.stringify(path)} would not be a plain path inside the output folder`;
      throw failure({ code: "bad-output-path", message });
    }
    const other = taken.get(path.toLowerCase());
    if (other !== undefined) throw samePlace(other, path);
    taken.set(path.toLowerCase(), path);
  }
  for (const [folded, path] of taken) {
    for (let slash = folded.indexOf("/"); slash >= 0; slash = folded.indexOf("/", slash + 1)) {
      const other = taken.get(folded.slice(0, slash));
      if (other !== undefined) throw samePlace(other, path);
    }
  }
}

function samePlace(first: string, second: string): Error {
  return failure({
    code: "bad-output-path",
    message: `The generated files ${first} and ${second} would take the same place`,
    hint: "Give each extra file a name of its own, which differs by more than letter case.",
  });
}

function refusal(path: string, file: string): Diagnostic {
  const message = `The manifest lists ${JSON.stringify(path)}, which is no generated file inside the output folder; it is ignored`;
  return { severity: "warning", code: "manifest-path", message, file };
}
