/** A committed file of entries that a team has accepted: one on each line, so that branches merge well. */
import { createHash } from "node:crypto";
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { displayPath } from "../config/paths.js";
import { type Diagnostic, failure } from "../diagnostics/diagnostic.js";
import { printable } from "../diagnostics/printable.js";
import type { Entry } from "./report.js";

/** What a command says of its file. */
export interface AcceptedWords {
  /** Such as `viewsmith diff`. */
  command: string;
  /** What is accepted, such as `break`. */
  noun: string;
  /** The warning for a line that matches nothing. */
  unused: Pick<Diagnostic, "message" | "hint">;
}

export interface AcceptedFile {
  has(id: string): boolean;
  /** A warning for each line whose id is not among these. */
  unused(ids: Iterable<string>): Diagnostic[];
}

/** The id of an entry, from what makes it the same entry in a later run. */
export function idOf(identity: unknown): string {
  return idOfJson(JSON.stringify(identity));
}

/** The same, from the pieces of the identity's JSON. */
export function idOfJson(...pieces: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const piece of pieces) hash.update(piece);
  return hash.digest("hex").slice(0, 8);
}

/** Node names no path when it is asked to read a folder. */
function readText(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    throw Object.assign(error as Error, { path });
  }
}

/** Without a path, nothing is accepted. */
export function readAccepted(path: string | undefined, cwd: string, words: AcceptedWords): AcceptedFile {
  const file = path && displayPath(cwd, path);
  const texts = path === undefined ? [] : readText(path).split("\n");
  const lines = texts.flatMap((text, index) => {
    const place = { file, line: index + 1, excerpt: text.trim() };
    if (place.excerpt === "" || place.excerpt.startsWith("#")) return [];
    const id = /^[\da-f]{8}(?=\s|$)/.exec(place.excerpt)?.[0];
    if (id !== undefined) return { id, place };
    throw failure({
      code: "invalid-accepted",
      message: `A line must start with the id of a ${words.noun}, or with #.`,
      hint: `\`${words.command} --accept\` writes such lines.`,
      ...place,
    });
  });
  const accepted = new Set(lines.map(({ id }) => id));
  return {
    has: (id) => accepted.has(id),
    unused(ids) {
      const used = new Set(ids);
      return lines
        .filter(({ id }) => !used.has(id))
        .map(({ place }) => ({ severity: "warning", code: "unused-accepted", ...words.unused, ...place }));
    },
  };
}

export function addAccepted(
  entries: readonly (Pick<Entry, "message" | "operations"> & { id: string })[],
  path: string,
  { command, noun }: AcceptedWords,
): void {
  if (entries.length === 0) return;
  const heading = `# Each ${noun} that \`${command}\` lets pass. Only the id at the start of a line counts; the rest is for people.\n`;
  const before = existsSync(path) ? readFileSync(path, "utf8") : undefined;
  const start = before === undefined ? heading : before === "" || before.endsWith("\n") ? "" : "\n";
  const lines = entries.map(({ id, message, operations }) => {
    const reach = operations.length > 1 ? `${operations[0]} and ${operations.length - 1} more` : operations[0];
    return `${id} ${printable(reach === undefined ? message : `${reach}: ${message}`)}\n`;
  });
  appendFileSync(path, start + lines.join(""));
}
