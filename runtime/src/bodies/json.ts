import type { Limits } from "../limits.js";
import { INEXACT, OVERFLOWS, pointerTo, tooDeep } from "../parameters/faults.js";
import type { Fault } from "../validation/validator.js";

type Container = Record<string | number, unknown>;

/** A value that was read. With faults, it is only as good as it could be made. */
export interface Outcome {
  value: unknown;
  faults: Fault[] | undefined;
}

const PLAIN = 0;
const HAS_LARGE_NUMBER = 1;
const TOO_DEEP = 2;

/** Parses JSON and changes no integer: one that a number cannot hold is a fault, or with `bigints` a bigint. */
export function parseJson(text: string, limits: Limits, bigints: boolean | undefined): Outcome {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The engine's message would quote the client's text.
    return failure("must be valid JSON");
  }
  return checkValue(value, limits, text, bigints);
}

/** Applies the limits to a parsed value. Without its `text`, a number that may be a rounded integer is a fault. */
export function checkValue(value: unknown, limits: Limits, text?: string, bigints?: boolean): Outcome {
  const found = survey(value, limits.depth);
  if (found === PLAIN) return { value, faults: undefined };
  if (found & TOO_DEEP) return failure(tooDeep(limits));

  const faults: Fault[] = [];
  const path: string[] = [];
  const settle = (item: unknown, literal: unknown): unknown => {
    if (typeof item === "object" && item !== null) {
      for (const key of Object.keys(item)) {
        const member = (item as Container)[key];
        path.push(key);
        const settled = settle(member, (literal as Container | undefined)?.[key]);
        path.pop();
        if (typeof settled === "bigint") (item as Container)[key] = settled;
      }
    } else if (typeof item === "number" && isLarge(item)) {
      const integer = Number.isFinite(item) && /^-?\d+$/.test(String(literal ?? item));
      if (integer && text && bigints) return BigInt(literal as string);
      const message = text ? largeNumberFault(literal as string) : integer ? INEXACT : largeNumberFault(`${item}`);
      if (message && faults.length <= limits.errors) faults.push({ pointer: path.map(pointerTo).join(""), message });
    }
    return item;
  };
  return { value: settle(value, text && JSON.parse(quoteNumbers(text))), faults: faults[0] && faults };
}

/** Why a number beyond the safe integers cannot be taken as it is written, if so. 2^53 itself is still exact. */
export function largeNumberFault(literal: string): string | undefined {
  if (!Number.isFinite(Number(literal))) return OVERFLOWS;
  return /^-?\d+$/.test(literal) && !/^-?9007199254740992$/.test(literal) ? INEXACT : undefined;
}

export function isLarge(value: number): boolean {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER;
}

function failure(message: string): Outcome {
  return { value: undefined, faults: [{ pointer: "", message }] };
}

/** Walking the value costs a fraction of scanning its text, and nearly always finds nothing. */
function survey(value: unknown, levels: number): number {
  if (typeof value !== "object") return typeof value === "number" && isLarge(value) ? HAS_LARGE_NUMBER : PLAIN;
  if (value === null) return PLAIN;
  if (levels <= 0) return TOO_DEEP;
  let found = PLAIN;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length && found < TOO_DEEP; index++) found |= survey(value[index], levels - 1);
  } else {
    for (const key in value) {
      const member = (value as Container)[key];
      if (typeof member !== "string" && (found |= survey(member, levels - 1)) >= TOO_DEEP) break;
    }
  }
  return found;
}

/** The same JSON with each number as a string, which so keeps its digits. Node 20's reviver is not given them. */
function quoteNumbers(text: string): string {
  let inString = false;
  return text.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') inString = !inString;
    return inString || token === '"' ? token : `"${token}"`;
  });
}
