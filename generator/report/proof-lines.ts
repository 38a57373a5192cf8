/** A request or a reply as one line of a report. */
import { printable } from "../diagnostics/printable.js";
import { shellWord } from "./shell-word.js";
import { start } from "./report.js";

/** A request that shows a break or a finding. */
export interface RequestProof {
  method: string;
  /** The path, with the base path and the query. */
  target: string;
  headers: Record<string, string>;
  body?: string;
}

/** A reply that a description forbids. The payload of a webhook has no status. */
export interface ReplyProof {
  status?: number;
  headers: Record<string, string>;
  body?: string;
}

const MAX_BODY = 2_000;

/** The default origin is that of `viewsmith serve`. */
export function curlLine(
  { method, target, headers, body }: RequestProof,
  origin: string = "http://localhost:3000",
): string {
  const how = method === "HEAD" ? ["--head"] : method === "GET" && body === undefined ? [] : ["-X", method];
  const url = origin + target;
  return [
    "curl",
    // Without -g, curl reads brackets and braces as patterns. Without --data-raw, it reads a file for an @.
    ...(/[[\]{}]/.test(url) ? ["-g"] : []),
    ...how,
    url,
    ...Object.entries(headers).flatMap(([name, value]) => ["-H", value === "" ? `${name};` : `${name}: ${value}`]),
    ...(body === undefined ? [] : ["--data-raw", body]),
  ]
    .map(printableWord)
    .join(" ");
}

/** What is not printable goes as escapes of its bytes, in the quotes that bash, zsh and POSIX 2024 have for them. */
function printableWord(text: string): string {
  if (printable(text) === text && !text.includes("\t")) return shellWord(text);
  const known: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\", "'": "\\'" };
  const bytes = (character: string): string =>
    Array.from(Buffer.from(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  // A runner's command starts with #.
  const isPlain = (character: string): boolean => character !== "#" && printable(character) === character;
  return `$'${Array.from(text, (one) => known[one] ?? (isPlain(one) ? one : bytes(one))).join("")}'`;
}

export function replyLine({ status, headers, body }: ReplyProof): string {
  const fields = Object.entries(headers).map(([name, value]) =>
    name === "content-type" ? value : `${name}: ${value}`,
  );
  const text = body !== undefined && body.length > MAX_BODY ? `${start(body, MAX_BODY)}...` : body;
  return printable(
    [status, ...fields, text ?? (fields.length === 0 ? "(with nothing)" : undefined)]
      .filter((part) => part !== undefined)
      .join(" "),
  );
}
