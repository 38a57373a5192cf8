import { structuredPatch } from "diff";

const MAX_LINES = 12;
const MAX_WIDTH = 140;
/** Diffing takes time in the square of the lines that differ. Past this many, the first ones say enough. */
const MAX_EDITS = 400;

/** The line, counted from 1, at which two texts part. */
export function firstDifference(before: string, after: string): number {
  const [old, next] = [before.split("\n"), after.split("\n")];
  const index = old.findIndex((line, at) => line !== next[at]);
  return index < 0 ? old.length : index + 1;
}

/** The start of a unified diff from the text on disk to the wanted one. */
export function shortDiff(before: string, after: string): string[] {
  const patch = structuredPatch("", "", before, after, "", "", { context: 1, maxEditLength: MAX_EDITS });
  if (!patch) {
    const line = firstDifference(before, after);
    const excerpt = (text: string, sign: string): string[] =>
      text
        .split("\n")
        .slice(line - 1, line + 2)
        .map((content) => clip(sign + content, 0));
    return [`@@ line ${line} @@`, ...excerpt(before, "-"), ...excerpt(after, "+"), "... and much more"];
  }
  const lines = patch.hunks.flatMap((hunk) => [`@@ line ${hunk.oldStart} @@`, ...hunk.lines]);
  const shown = lines.slice(0, MAX_LINES).map((line, index) => clip(line, partingColumn(lines, index)));
  const more = lines.length - shown.length;
  return more > 0 ? [...shown, `... and ${more} more ${more === 1 ? "line" : "lines"}`] : shown;
}

/** Where a line parts from the one that it replaces, or that replaces it. */
function partingColumn(lines: readonly string[], index: number): number {
  const line = lines[index]!;
  const other = line.startsWith("-") ? lines[index + 1] : lines[index - 1];
  if (other === undefined || !["-+", "+-"].includes(line.charAt(0) + other.charAt(0))) return 0;
  let column = 1;
  while (column < line.length && line[column] === other[column]) column++;
  return column;
}

function clip(line: string, column: number): string {
  const start = column > MAX_WIDTH - 20 ? column - 40 : 0;
  const text = start > 0 ? `${line.charAt(0)}...${line.slice(start)}` : line;
  return text.length > MAX_WIDTH ? `${text.slice(0, MAX_WIDTH - 3)}...` : text;
}
