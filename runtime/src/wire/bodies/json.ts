import type { Limits } from "../../http/limits.js";
import { INEXACT, OVERFLOWS, tooDeep } from "../parameters/faults.js";
import { LONG_POINTER } from "../../validation/fault-groups.js";
import { pointerTo } from "../../validation/pointer.js";
import type { Fault } from "../../validation/validator.js";

type Container = Record<string | number, unknown>;

/** A value that was read. With faults, it is only as good as it could be made. */
export interface Outcome {
  value: unknown;
  faults: Fault[] | undefined;
}

const INTEGER_LITERAL = /^-?\d+$/;

/** What a survey finds, as bits. */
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
  let hasLongPointer = false;
  /** `written` is the same value with each large number as its literal. */
  const settle = (item: unknown, written: unknown, pointer: string): unknown => {
    if (typeof item === "number" && isLarge(item)) {
      const literal = String(written ?? item);
      const isInteger = INTEGER_LITERAL.test(literal) && Number.isFinite(item);
      if (isInteger && bigints) return BigInt(literal);
      const message = isInteger && !text ? INEXACT : largeNumberFault(literal);
      // All are listed, as the schema may yet allow some. One with a long pointer is never allowed, and ends the list.
      if (message && !hasLongPointer) {
        faults.push({ pointer, message });
        hasLongPointer = pointer.length > LONG_POINTER;
      }
    } else if (typeof item === "object") {
      for (const key of Array.isArray(item) ? item.keys() : Object.keys(item ?? {})) {
        const member = (item as Container)[key];
        if (typeof member !== "object" && !(typeof member === "number" && isLarge(member))) continue;
        const settled = settle(member, (written as Container | undefined)?.[key], pointer + pointerTo(key));
        if (typeof settled !== typeof member) (item as Container)[key] = settled;
      }
    }
    return item;
  };
  return { value: settle(value, text && JSON.parse(quoteNumbers(text)), ""), faults: faults[0] && faults };
}

/** Why a number beyond the safe integers cannot be taken as it is written, if so. 2^53 itself is still exact. */
export function largeNumberFault(literal: string): string | undefined {
  if (!Number.isFinite(Number(literal))) return OVERFLOWS;
  return INTEGER_LITERAL.test(literal) && !/^-?9007199254740992$/.test(literal) ? INEXACT : undefined;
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

/** The same JSON with each number that may be large as a string, which so keeps its digits. Node 20's reviver is not given them. */
export function quoteNumbers(text: string): string {
  let inString = false;
  return text.replace(/\\.|"|(?<![\d.eE+-])-?(?:\d{16}|\d[\d.]*[eE])[\d.eE+-]*/g, (token) => {
    if (token === '"') inString = !inString;
    return inString || token === '"' ? token : `"${token}"`;
  });
}
