/** The report of `diff` for a terminal, for a pull request, and as GitHub's annotations. */
import { resolve } from "node:path";
import { displayPath } from "../../config/paths.js";
import type { DiffResult } from "../../diff/accepted.js";
import type { Change } from "../../diff/change.js";
import { workflowCommand } from "../../output/report.js";
import { printable } from "../terminal.js";
import { placeOf, proofsOf, reachOf, sectionsOf, summaryOf } from "./lines.js";

const COLORS: Readonly<Record<string, string>> = { Breaking: "1;31", Unsure: "1;33" };
/** GitHub refuses a comment of more than 65,536 characters. */
const MAX_MARKDOWN = 60_000;

/** The summary counts all of `whole`, of which `result` may be a part. */
export function asText(result: DiffResult, color: boolean, whole: DiffResult): string {
  const paint = (code: string, text: string): string => (color ? `\u001B[${code}m${text}\u001B[0m` : text);
  const entry = (change: Change): string[] => [
    `  - ${placeOf(change)}: ${printable(change.message)}${change.level === "safe" ? "" : paint("2", ` [${change.id}]`)}`,
    paint("2", `    In ${reachOf(change).join(", ")}`),
    ...proofsOf(change).map(([label, line]) => `    ${label}: ${line}`),
  ];
  const sections = sectionsOf(result).map(([heading, changes]) =>
    [paint(COLORS[heading] ?? "1", heading), ...changes.flatMap(entry)].join("\n"),
  );
  return [...sections, summaryOf(whole)].join("\n\n");
}

/** As entities, which also keeps GitHub from reading a mention, an issue's number or a link. */
function plain(text: string): string {
  return printable(text)
    .replace(/[\\`*_[\]<>&|~$!#@]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/&#(35|64);|:(?=\/\/)|www(?=\.)/gi, "$&&#8203;");
}

function code(text: string): string {
  const fence = "`".repeat(1 + (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0));
  return fence.length > 1 ? `${fence} ${text} ${fence}` : `${fence}${text}${fence}`;
}

export function asMarkdown(result: DiffResult): string {
  const blocks = ["## API changes", summaryOf(result)];
  let room = MAX_MARKDOWN;
  for (const [heading, changes] of sectionsOf(result)) {
    const items: string[] = [];
    for (const change of changes) {
      const reach = reachOf(change).map((one) => (one.startsWith("and ") ? one : code(one)));
      const item = [
        `- ${code(placeOf(change))}: ${plain(change.message)}${change.level === "safe" ? "" : ` (${code(change.id)})`}`,
        `  - In ${reach.join(", ")}`,
        ...proofsOf(change).map(([label, line]) => `  - ${label}: ${code(line)}`),
      ].join("\n");
      if ((room -= item.length + 1) < 0) break;
      items.push(item);
    }
    if (items.length < changes.length)
      items.push(`- ${changes.length - items.length} more, which \`viewsmith diff\` lists.`);
    const list = items.join("\n");
    const isFolded = heading === "Safe" || heading === "Accepted";
    blocks.push(
      isFolded ? `<details><summary>${heading}</summary>\n\n${list}\n\n</details>` : `### ${heading}\n\n${list}`,
    );
  }
  if (result.warnings.length > 0) {
    const items = result.warnings.map(
      ({ file, line, message }) => `- ${code(printable([file, line].filter(Boolean).join(":")))}: ${plain(message)}`,
    );
    blocks.push(`### Warnings\n\n${items.slice(0, 20).join("\n")}`);
  }
  return blocks.join("\n\n");
}

/** `root` is that of the repository. A line of the old version is not one that GitHub can show. */
export function asAnnotations({ changes, warnings }: DiffResult, cwd: string, root: string): string {
  const fileOf = (file: string | undefined): string => displayPath(root, resolve(cwd, file ?? "."));
  const annotation = (change: Change): string => {
    const { level, code: title, file, line, version, message, id } = change;
    const lines = [
      printable(message),
      `In ${reachOf(change).join(", ")}`,
      ...proofsOf(change).map((proof) => proof.join(": ")),
    ];
    const text = [...lines, `Its id is ${id}.`].join("\n");
    return workflowCommand(
      level === "breaking" ? "error" : "warning",
      title,
      fileOf(file),
      version === "new" ? line : undefined,
      text,
    );
  };
  return [
    ...changes.filter(({ level }) => level !== "safe").map(annotation),
    ...warnings.map(({ code: title, file, line, message }) =>
      workflowCommand("warning", title, fileOf(file), line, message),
    ),
  ].join("");
}
