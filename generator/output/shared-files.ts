/**
 * A shared file lists things from all over the description, so a digest of all of it would differ on any two
 * branches. The manifest holds a digest of its frame only, and its entries are judged by the files that they name.
 */
import { posix } from "node:path";
import { digest } from "./manifest.js";

const SPECIFIER = /["'](\.\.?\/[^"']+)["']/;
const COMMENT = /^\s*(?:\/[/*]|\*|#)/;

/** Entries are indented, import a neighbour, or give a pattern its git attributes. */
function isEntry(line: string): boolean {
  return !COMMENT.test(line) && (/^\s+\S|^"?\//.test(line) || SPECIFIER.test(line));
}

export function frameDigest(text: string): string {
  const frame = text.split(/\r?\n/).filter((line) => line.trim() !== "" && !isEntry(line));
  return `shared:${digest([...new Set(frame)].join("\n"))}`;
}

/** Whether the texts differ only in the order of neighbouring one-line entries and in empty lines, as after a union merge. */
export function differsOnlyInOrder(before: string, after: string): boolean {
  return withSortedEntries(before) === withSortedEntries(after);
}

function withSortedEntries(text: string): string {
  const lines: string[] = [];
  let run: string[] = [];
  for (const line of [...text.split("\n").filter((each) => each !== ""), ""]) {
    if (isEntry(line) && !/[([{]$|^\s*[)\]}]/.test(line)) {
      run.push(line);
      continue;
    }
    lines.push(run.toSorted().join("\n"), line);
    run = [];
  }
  return lines.join("\n");
}

const withoutImportEnding = (line: string): string =>
  line.replace(SPECIFIER, (quoted, specifier: string) => quoted.replace(specifier, () => withoutEnding(specifier)));

/** The lines that rewriting would remove. An import that only gets another ending stays. */
export function lostLines(before: string, after: string): string[] {
  const kept = new Set(after.split("\n").map(withoutImportEnding));
  return before.split("\n").filter((line) => line.trim() !== "" && !kept.has(withoutImportEnding(line)));
}

export const withoutEnding = (path: string): string => path.replace(/\.[cm]?[jt]sx?$/, "");

/**
 * Who wrote the entries that would be lost. One that names a module in `changing` went out of date with it, and one
 * that names any other had no cause to change. One that names none, such as a mock reply, could be either.
 */
export function authorOfEntries(
  path: string,
  lost: readonly string[],
  changing: ReadonlySet<string>,
): "generator" | "person" | "unknown" {
  let author: "generator" | "unknown" = "generator";
  for (const line of lost.filter(isEntry)) {
    const specifier = SPECIFIER.exec(line)?.[1];
    if (specifier === undefined || /\s\/[/*]/.test(line)) author = "unknown";
    else if (!changing.has(withoutEnding(posix.join(posix.dirname(path), specifier)))) return "person";
  }
  return author;
}
