import { printable } from "../diagnostics/printable.js";
import { type Entry, operationsText, placeText, type Report } from "./report.js";

const COLORS = { error: "1;31", warning: "1;33", note: "1" };
const FAINT = "2";

/** The report for a terminal. Its warnings are not part of it, as they go to standard error. */
export function asText({ sections, summary }: Report, hasColor: boolean): string {
  const paint = (color: string, text: string): string => (hasColor ? `\u001B[${color}m${text}\u001B[0m` : text);
  const linesOf = (entry: Entry): string[] => {
    const headline = [placeText(entry.place), printable(entry.message)].filter(Boolean).join(": ");
    return [
      `  - ${headline}${entry.id === undefined ? "" : paint(FAINT, ` [${entry.id}]`)}`,
      ...(entry.operations.length > 0 ? [paint(FAINT, `    ${operationsText(entry)}`)] : []),
      ...entry.proofs.map(([label, line]) => `    ${printable(`${label}: ${line}`)}`),
    ];
  };
  const blocks = sections
    .filter(({ entries }) => entries.length > 0)
    .map(({ heading, level, entries }) => [paint(COLORS[level], heading), ...entries.flatMap(linesOf)].join("\n"));
  return [...blocks, printable(summary)].join("\n\n");
}
