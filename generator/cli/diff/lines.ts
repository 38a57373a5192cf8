/** What every format of the report says. Each piece is one line, in which a description's text can do nothing. */
import type { DiffResult } from "../../diff/accepted.js";
import { type Change, LEVELS, type ReplyProof, type RequestProof } from "../../diff/change.js";
import { printable, shellWord } from "../terminal.js";

const ORIGIN = "http://localhost:3000";
const MAX_OPERATIONS = 6;
const MAX_BODY = 2_000;

export function placeOf({ file, line, version }: Change): string {
  return printable(`${[file, line].filter(Boolean).join(":")}${version === "old" ? " (old)" : ""}`);
}

export function reachOf({ operations }: Change): string[] {
  const shown = operations.slice(0, MAX_OPERATIONS).map(printable);
  return operations.length > MAX_OPERATIONS ? [...shown, `and ${operations.length - MAX_OPERATIONS} more`] : shown;
}

/** Control characters go as escapes of their bytes, in the quotes that bash, zsh and POSIX 2024 have for them. */
function word(text: string): string {
  if (printable(text) === text) return shellWord(text);
  const bytes = (character: string): string =>
    Array.from(Buffer.from(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const known: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\\": "\\\\", "'": "\\'" };
  return `$'${Array.from(text, (one) => known[one] ?? (printable(one) === one ? one : bytes(one))).join("")}'`;
}

export function curlLine({ method, target, headers, body }: RequestProof): string {
  const how = method === "HEAD" ? ["--head"] : method === "GET" && body === undefined ? [] : ["-X", method];
  return [
    "curl",
    // Without -g, curl reads brackets and braces as patterns. Without --data-raw, it reads a file for an @.
    ...(/[[\]{}]/.test(target) ? ["-g"] : []),
    ...how,
    ORIGIN + target,
    ...Object.entries(headers).flatMap(([name, value]) => ["-H", value === "" ? `${name};` : `${name}: ${value}`]),
    ...(body === undefined ? [] : ["--data-raw", body]),
  ]
    .map(word)
    .join(" ");
}

export function replyLine({ status, headers, body }: ReplyProof): string {
  const fields = Object.entries(headers).map(([name, value]) =>
    name === "content-type" ? value : `${name}: ${value}`,
  );
  const text = body !== undefined && body.length > MAX_BODY ? `${body.slice(0, MAX_BODY)}...` : body;
  return printable(
    [status, ...fields, text ?? (fields.length === 0 ? "(with nothing)" : undefined)]
      .filter((part) => part !== undefined)
      .join(" "),
  );
}

/** Each proof, with its label. */
export function proofsOf({ request, reply }: Change): [label: string, line: string][] {
  const proofs: [string, string][] = request ? [["Request", curlLine(request)]] : [];
  return reply ? [...proofs, [reply.status === undefined ? "Payload" : "Reply", replyLine(reply)]] : proofs;
}

export function summaryOf({ changes, accepted }: DiffResult): string {
  if (changes.length + accepted.length === 0) return "No changes.";
  const counts = LEVELS.map((level) => `${changes.filter((change) => change.level === level).length} ${level}`);
  return `${[...counts, ...(accepted.length > 0 ? [`${accepted.length} accepted`] : [])].join(", ")}.`;
}

/** The changes under their headings, without the headings that have none. */
export function sectionsOf({ changes, accepted }: DiffResult): [heading: string, changes: Change[]][] {
  const at = (level: Change["level"]): Change[] => changes.filter((change) => change.level === level);
  const sections: [string, Change[]][] = [
    ["Breaking", at("breaking")],
    ["Unsure", at("unsure")],
    ["Accepted", accepted],
    ["Safe", at("safe")],
  ];
  return sections.filter(([, some]) => some.length > 0);
}
