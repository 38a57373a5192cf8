/** What `diff` and `test` have found, in the one shape that every format prints. Each format escapes the texts itself. */
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { printable } from "../diagnostics/printable.js";

export interface Report {
  /** The heading of the Markdown, and the name of JUnit's suite. */
  title: string;
  /** The worst first. One without entries is not printed. */
  sections: Section[];
  /** One sentence with the counts. */
  summary: string;
  warnings: readonly Diagnostic[];
  /** What was checked and has no entry, such as operations. Only JUnit lists these. */
  passed?: readonly string[];
}

export interface Section {
  heading: string;
  /** A note gets no annotation and no colour, and is folded in Markdown. */
  level: "error" | "warning" | "note";
  /** Whether its entries fail the run. In JUnit they are failures. */
  fails: boolean;
  entries: Entry[];
}

export interface Entry {
  /** Names it in the file of accepted entries. One that never needs accepting has none. */
  id?: string | undefined;
  code: string;
  message: string;
  operations: readonly string[];
  place?: Place | undefined;
  proofs: ProofLine[];
}

export interface Place {
  /** Relative to the working folder. */
  file?: string | undefined;
  line?: number | undefined;
  /** The line counts in an earlier version of the file, so it cannot be annotated. */
  isOld?: boolean;
}

/** Such as `Request` and a curl line. */
export type ProofLine = readonly [label: string, line: string];

const MAX_OPERATIONS = 6;
/** For the formats whose whole size is limited. */
const MAX_PROOF = 2_500;

export function placeText({ file, line, isOld }: Place = {}): string {
  return printable(`${[file, line].filter(Boolean).join(":")}${isOld ? " (old)" : ""}`);
}

/** The first operations, each put through `mark`, and the number of the others. Empty if there are none. */
export function operationsText({ operations }: Entry, mark: (name: string) => string = (name) => name): string {
  const shown = operations.slice(0, MAX_OPERATIONS).map((name) => mark(printable(name)));
  if (operations.length > MAX_OPERATIONS) shown.push(`and ${operations.length - MAX_OPERATIONS} more`);
  return shown.length === 0 ? "" : `In ${shown.join(", ")}`;
}

export function shortened(line: string): string {
  if (line.length <= MAX_PROOF) return line;
  return `${start(line, 300)}... (cut from ${line.length} characters; the text report has all of it)`;
}

/** Never ends within a surrogate pair. */
export function start(text: string, length: number): string {
  return text.slice(0, length).replace(/[\uD800-\uDBFF]$/, "");
}

/** What follows an entry's message, as plain lines. */
export function detailLines(entry: Entry, cut: (line: string) => string = (line) => line): string[] {
  return [
    operationsText(entry),
    ...entry.proofs.map(([label, line]) => printable(`${label}: ${cut(line)}`)),
    entry.id === undefined ? "" : `Its id is ${entry.id}.`,
  ].filter(Boolean);
}
