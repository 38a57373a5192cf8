/** What `templates diff` says of one override. */
import {
  createTwoFilesPatch,
  FILE_HEADERS_ONLY,
  type StructuredPatch,
  structuredPatch,
  type StructuredPatchHunk,
} from "diff";
import { withLf } from "../../output/changes.js";
import type { TemplateFile } from "../../render/render.js";
import type { Inherited } from "./lookup.js";

function patch(from: string, to: string, before: string, after: string): string {
  return createTwoFilesPatch(from, to, before, after, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
}

/** `original` is what the override was copied from, if that is known. */
export function compareOverride(override: TemplateFile, inherited: Inherited, original: string | undefined): string {
  const { name, file } = override;
  const [yours, theirs] = [withLf(override.source), withLf(inherited.source)];
  const source = `${inherited.preset ?? "built-in"}/${name}`;
  if (yours === theirs) {
    const other = inherited.preset === undefined ? "the built-in one" : `the one of ${inherited.preset}`;
    return `${file} is the same as ${other}, and can be deleted.\n`;
  }
  if (original === undefined || original === theirs) return patch(source, file, theirs, yours);
  const ejected = `ejected/${name}`;
  return [
    `What ${inherited.preset ?? "viewsmith"} has changed since ${file} was ejected:\n`,
    patch(ejected, source, original, theirs),
    ...(yours === original
      ? [`You have changed nothing in ${file}. Delete it to get those changes.\n`]
      : [
          "What you have changed:\n",
          patch(ejected, file, original, yours),
          `To take their changes into your copy, run: viewsmith templates update ${name}\n`,
        ]),
  ].join("");
}

/** Your copy with their changes, or undefined where both sides have changed the same or neighbouring lines. */
export function withTheirChanges(yours: string, original: string, theirs: string): string | undefined {
  const hunksOf = (changed: string): StructuredPatch =>
    structuredPatch("", "", original, changed, "", "", { context: 0 });
  const [own, other] = [hunksOf(yours), hunksOf(theirs)];
  const added = other.hunks.filter((hunk) => !own.hunks.some((each) => isSame(each, hunk)));
  if (added.some((hunk) => own.hunks.some((each) => touch(each, hunk)))) return undefined;
  const lines = original.split(/(?<=\n)/);
  for (const hunk of [...own.hunks, ...added].sort((a, b) => b.oldStart - a.oldStart)) {
    const source = (own.hunks.includes(hunk) ? yours : theirs).split(/(?<=\n)/);
    lines.splice(
      hunk.oldStart - 1,
      hunk.oldLines,
      ...source.slice(hunk.newStart - 1, hunk.newStart - 1 + hunk.newLines),
    );
  }
  return lines.join("");
}

const isSame = (a: StructuredPatchHunk, b: StructuredPatchHunk): boolean =>
  a.oldStart === b.oldStart && a.lines.join("\n") === b.lines.join("\n");

const touch = (a: StructuredPatchHunk, b: StructuredPatchHunk): boolean =>
  a.oldStart <= b.oldStart + b.oldLines && b.oldStart <= a.oldStart + a.oldLines;
