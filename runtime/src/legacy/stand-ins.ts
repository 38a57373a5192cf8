/**
 * A union judges a branch by parsing what it wrote. Nested unions would so write and parse their text again at each
 * level. Instead an inner union gives a short string, which stands in for its value and, in the end, for its text.
 */
import { randomToken } from "../http/random.js";
import { forgetting } from "../validation/memory.js";
import type { ValidationContext, Validator } from "../validation/validator.js";
import { readBack, roundedFor } from "../wire/replies/json-text.js";
import { put } from "./decoding.js";
import { encodeAny } from "./encoding.js";

/** A value as JSON has it. Its text, where that is known, may hold stand-ins. */
export interface Settled {
  value: unknown;
  json?: string;
}

/** Undefined outside the outermost union. Encoders are synchronous, so one list serves every reply. */
let inner: Settled[] | undefined;
let token = "";
let mayHoldBigints = false;

const textOf = (settled: Settled | string): string =>
  typeof settled === "string" ? settled : (settled.json ?? encodeAny(settled.value));

/** The text of a union's value, or within another union its stand-in. Text that `settle` gives is kept as it is. */
export function withStandIns(settle: () => Settled | string): string {
  if (inner) {
    const settled = settle();
    if (typeof settled === "string" || typeof settled.value !== "object") return textOf(settled);
    if (inner.length === 0) token = `${randomToken()}:`;
    return `"${token}${inner.push(settled) - 1}"`;
  }
  inner = [];
  mayHoldBigints = false;
  try {
    return expand(textOf(settle()), inner);
  } finally {
    inner = undefined;
  }
}

function expand(json: string, all: readonly Settled[]): string {
  if (all.length === 0) return json;
  const [start, ...pieces] = json.split(`"${token}`);
  return pieces.reduce((text, piece) => {
    const end = piece.indexOf('"');
    return text + expand(textOf(all[Number(piece.slice(0, end))]!), all) + piece.slice(end + 1);
  }, start!);
}

/** The value of a branch's text, for `validate` to judge. */
export function readWithStandIns(json: string, validate: Validator | undefined, context: ValidationContext): unknown {
  const value = resolveStandIns(readBack(json));
  mayHoldBigints ||= /(?<![.\d])\d{16}/.test(json);
  // Rounding changes the value, so no verdict on it may be kept.
  return validate && mayHoldBigints ? forgetting(() => roundedFor(value, validate, context)) : value;
}

/** Puts their values in the place of the stand-ins in `parsed`, which it changes. */
function resolveStandIns(parsed: unknown): unknown {
  if (!inner?.length) return parsed;
  if (typeof parsed === "string" && parsed.startsWith(token)) return inner[Number(parsed.slice(token.length))]!.value;
  if (typeof parsed !== "object" || parsed === null) return parsed;
  const container = parsed as Record<string, unknown>;
  for (const key of Array.isArray(parsed) ? parsed.keys() : Object.keys(parsed)) {
    const resolved = resolveStandIns(container[key]);
    if (resolved !== container[key]) put(container, String(key), resolved);
  }
  return parsed;
}
