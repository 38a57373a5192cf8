/** The report as a comment for a pull request. */
import { printable } from "../diagnostics/printable.js";
import { type Entry, operationsText, placeText, type Report, shortened, start } from "./report.js";

/** GitHub refuses a comment of more than 65,536 characters. The rest is room for the headings. */
const MAX_ENTRIES_LENGTH = 55_000;
const MAX_WARNINGS_LENGTH = 5_000;
const MAX_TEXT = 1_000;

export function asMarkdown({ title, summary, sections, warnings }: Report): string {
  const blocks = [`## ${plain(title)}`, plain(summary)];
  let room = MAX_ENTRIES_LENGTH;
  for (const { heading, level, entries } of sections.filter((section) => section.entries.length > 0)) {
    const list = listWithin(room, entries.map(itemOf));
    room -= list.length;
    blocks.push(
      level === "note"
        ? `<details><summary>${plain(heading)}</summary>\n\n${list}\n\n</details>`
        : `### ${plain(heading)}\n\n${list}`,
    );
  }
  const items = warnings.map(({ file, line, message }) => itemOf({ place: { file, line }, message, ...NO_DETAILS }));
  if (items.length > 0) blocks.push(`### Warnings\n\n${listWithin(MAX_WARNINGS_LENGTH, items)}`);
  return blocks.join("\n\n");
}

const NO_DETAILS = { code: "", operations: [], proofs: [] };

interface Item {
  headline: string;
  details: string;
}

function itemOf(entry: Entry): Item {
  const place = placeText(entry.place);
  const details = [
    operationsText(entry, (name) => code(cut(name))),
    ...entry.proofs.map(([label, line]) => `${plain(label)}: ${code(shortened(printable(line)))}`),
  ];
  return {
    headline: `- ${place && `${code(cut(place))}: `}${plain(cut(entry.message))}${entry.id ? ` (${code(entry.id)})` : ""}`,
    details: details.map((line) => line && `\n  - ${line}`).join(""),
  };
}

/** Headlines get the room first, so that one entry's details never hide another entry. */
function listWithin(room: number, items: readonly Item[]): string {
  const fits = (text: string): boolean => {
    if (text.length + 1 > room) return false;
    room -= text.length + 1;
    return true;
  };
  const shown = items.filter(({ headline }) => fits(headline));
  const lines = shown.map(({ headline, details }) => headline + (fits(details) ? details : ""));
  if (shown.length < items.length) lines.push(`- ${items.length - shown.length} more, which the text report lists.`);
  return lines.join("\n");
}

function cut(text: string): string {
  return text.length > MAX_TEXT ? `${start(text, MAX_TEXT)}...` : text;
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
