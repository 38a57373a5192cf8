/** The committed file of breaks that a team has accepted: one on each line, so that branches merge well. */
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { displayPath } from "../config/paths.js";
import { type Diagnostic, failure } from "../diagnostics/diagnostic.js";
import { printable } from "../output/printable.js";
import type { Change } from "./change.js";

export const ACCEPTED_FILE = "viewsmith.accepted";

const HEADING =
  "# Breaks that `viewsmith diff` lets pass. Only the id at the start of a line counts; the rest is for people.\n";

export interface DiffResult {
  /** The worst first, and without those that are accepted. */
  changes: Change[];
  accepted: Change[];
  /** About entries of the file of accepted breaks that match no change, and a description that is new. */
  warnings: Diagnostic[];
}

interface Entry {
  id: string;
  line: number;
  text: string;
}

function entriesOf(path: string, file: string): Entry[] {
  const lines = readFileSync(path, "utf8")
    .split("\n")
    .map((line) => line.trim());
  return lines.flatMap((text, index) => {
    if (text === "" || text.startsWith("#")) return [];
    const id = /^[\da-f]{8}(?=\s|$)/.exec(text)?.[0];
    if (id !== undefined) return { id, line: index + 1, text };
    throw failure({
      code: "invalid-accepted",
      message: "A line must start with the id of a change, or with #.",
      hint: "`viewsmith diff --accept` writes such lines.",
      ...{ file, line: index + 1, excerpt: text },
    });
  });
}

/** Sets the accepted changes apart. Where only some APIs were compared, an entry without a change may be another's. */
export function withAccepted(
  changes: readonly Change[],
  path: string | undefined,
  cwd: string,
  isWhole: boolean = true,
): DiffResult {
  const file = path && displayPath(cwd, path);
  const entries = path === undefined ? [] : entriesOf(path, file!);
  const isAccepted = (change: Change): boolean => change.level !== "safe" && entries.some(({ id }) => id === change.id);
  const accepted = changes.filter(isAccepted);
  const unused = isWhole ? entries.filter(({ id }) => !accepted.some((change) => change.id === id)) : [];
  return {
    changes: changes.filter((change) => !isAccepted(change)),
    accepted,
    warnings: unused.map(({ line, text }) => ({
      severity: "warning",
      code: "unused-accepted",
      message: "This accepted break matches no change.",
      hint: "It has been merged or undone, or it now reaches other operations. Delete the line.",
      ...{ file, line, excerpt: text },
    })),
  };
}

export function accept(changes: readonly Change[], path: string): void {
  if (changes.length === 0) return;
  const before = existsSync(path) ? readFileSync(path, "utf8") : undefined;
  const start = before === undefined ? HEADING : before === "" || before.endsWith("\n") ? "" : "\n";
  const lines = changes.map(({ id, message, operations }) => {
    const reach = operations.length > 1 ? `${operations[0]} and ${operations.length - 1} more` : operations[0];
    return `${id} ${printable(`${reach}: ${message}`)}\n`;
  });
  appendFileSync(path, start + lines.join(""));
}
