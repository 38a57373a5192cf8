/** Strings that may meet a schema, the most natural first. The caller checks them. */
import type { Form } from "../schema/form.js";
import { matchesOf } from "./patterns.js";

/** A longer mock helps nobody. */
const MAX_LENGTH = 65_536;

const instant = (nth: number): string => new Date(Date.UTC(2024, 0, 1 + nth, 12, 0, nth)).toISOString();
const suffix = (nth: number): string => (nth === 0 ? "" : String(nth + 1));
const url = (nth: number): string => `https://example.com/${suffix(nth)}`;
const email = (nth: number): string => `user${suffix(nth)}@example.com`;
const hostname = (nth: number): string => `www${suffix(nth)}.example.com`;
const digits = (nth: number): string => String(nth + 1);

/** Names and addresses are those set aside for documentation (RFC 2606, RFC 3849, RFC 5737). */
const FORMATS = new Map<string, (nth: number) => string>([
  ["date", (nth) => instant(nth).slice(0, 10)],
  ["date-time", (nth) => `${instant(nth).slice(0, 19)}Z`],
  ["time", (nth) => `${instant(nth).slice(11, 19)}Z`],
  ["duration", (nth) => `P${nth + 1}D`],
  ["email", email],
  ["idn-email", email],
  ["hostname", hostname],
  ["idn-hostname", hostname],
  ["ipv4", (nth) => `192.0.2.${(nth + 1) % 256}`],
  ["ipv6", (nth) => `2001:db8::${(nth + 1).toString(16)}`],
  ["uri", url],
  ["url", url],
  ["iri", url],
  ["uri-reference", url],
  ["iri-reference", url],
  ["uri-template", url],
  ["json-pointer", (nth) => `/items/${nth}`],
  ["uuid", (nth) => `00000000-0000-4000-8000-${(nth + 1).toString(16).padStart(12, "0")}`],
  ["byte", (nth) => btoa(`string${suffix(nth)}`)],
  ["decimal", digits],
  ["int32", digits],
  ["int64", digits],
  ["uint64", digits],
]);

/** `nth` asks for a different string from those of lower numbers. */
export function* stringsFor({ string, sources }: Form, nth: number): Iterable<string> {
  const min = string.minLength;
  const max = Math.min(MAX_LENGTH, string.maxLength);
  if (min > max) return;

  for (const { format, contentEncoding } of sources) {
    const text = FORMATS.get(contentEncoding === "base64" ? "byte" : (format ?? ""))?.(nth);
    if (text === undefined) continue;
    yield text;
    if (text.length >= min) continue;
    // A URI may grow at its end, an address at its start, and base64 by four characters at a time.
    yield text.padEnd(min, "a");
    yield text.padStart(min, "a");
    yield text.padStart(Math.ceil(min / 4) * 4, "a");
  }
  const end = suffix(nth);
  yield ("string".slice(0, Math.max(0, max - end.length)) + end).padEnd(min, "s");
  for (const pattern of string.patterns) yield* matchesOf(pattern, nth, min, max);
  if (end.length > max) yield nth.toString(36).slice(-max).padStart(min, "s");
  yield* ["a@b.co", "a:b", "a.b", "YQ==", ""];
}
