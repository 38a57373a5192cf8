import { displayPath } from "../config/paths.js";
import type { Api } from "../config/select-apis.js";
import { shownFolders } from "../config/settings.js";
import { printable } from "../diagnostics/printable.js";
import type { GenerateResult } from "../results.js";
import { counted, withCommas } from "./terminal.js";

const MAX_LISTED = 8;
const KEEPS_UNDECLARED =
  "Undeclared properties reach your views and leave in replies. Set --undeclared drop to stop that, or keep to hide this line.";

function some(lines: readonly string[]): string[] {
  if (lines.length <= MAX_LISTED) return [...lines];
  return [...lines.slice(0, MAX_LISTED - 1), `... and ${lines.length - MAX_LISTED + 1} more`];
}

export function headline({ name, settings }: Api, { counts }: GenerateResult): string {
  const amounts = [
    counted(counts.operations, "operation"),
    counted(counts.views, "view"),
    counted(counts.schemas, "schema"),
  ];
  return printable(`${name ?? displayPath(settings.cwd, settings.spec)}: ${amounts.join(", ")}`);
}

/** What `generate` did, in a few lines. */
export function generateSummary(api: Api, result: GenerateResult): string {
  const { cwd, out, views } = api.settings;
  const {
    missing,
    stale,
    edited,
    unordered,
    leftOver,
    unchanged,
    copies,
    startedFiles,
    addedMethods,
    registeredPaths,
    renames,
    fixedFiles,
  } = result.changes;
  const files = [
    [missing.length, "created"],
    [stale.length + edited.length + unordered.length, "updated"],
    [leftOver.length, "no longer generated"],
    [unchanged, "unchanged"],
  ] as const;
  const tally = files
    .filter(([count]) => count > 0)
    .map(([count, what], index) => `${index === 0 ? counted(count, "file") : withCommas(count)} ${what}`);

  const started = new Set(startedFiles);
  const added = addedMethods.filter(({ file }) => !started.has(file));
  const lines = [
    `${shownFolders(api.settings).join(" and ")}: ${tally.join(", ")}`,
    ...copies.map(({ file, copy }) => `${file} had been edited by hand; its old content is in ${copy}`),
    ...renames.flatMap(({ summary, state }) => (state === "followed" ? `followed: ${summary}` : [])),
    ...fixedFiles.map(({ file, copy }) => `${file}: changed; its old content is in ${copy}`),
    ...some(added.map(({ file, className, name, label }) => `${file}: added ${className}.${name} for ${label}`)),
  ];
  const folder = views === undefined ? undefined : displayPath(cwd, views);
  const inViews = new Set(startedFiles.filter((file) => folder === "." || file.startsWith(`${folder}/`)));
  if (inViews.size > MAX_LISTED) lines.push(`${folder}: ${counted(inViews.size, "file")} started`);
  const listed = inViews.size > MAX_LISTED ? startedFiles.filter((file) => !inViews.has(file)) : startedFiles;
  lines.push(...some(listed.map((file) => `${file}: started`)));
  if (views !== undefined && registeredPaths.length > 0) {
    lines.push(`${displayPath(cwd, views)}: ${counted(registeredPaths.length, "path")} registered`);
  }
  if (out !== undefined && api.settings.undeclared === undefined) lines.push(KEEPS_UNDECLARED);
  return [headline(api, result), ...lines.map((line) => `  ${printable(line)}`)].join("\n");
}
