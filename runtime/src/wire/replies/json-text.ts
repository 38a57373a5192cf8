import { DEFAULT_LIMITS, type Limits } from "../../http/limits.js";
import { stringifyJson } from "../../schema/json-text.js";
import type { ValidationContext, Validator } from "../../validation/validator.js";
import { parseJson } from "../bodies/json.js";
import { roundWhereTyped } from "../parameters/decode/large-numbers.js";

/** The limit on nesting is for requests. */
export const UNLIMITED: Limits = /* @__PURE__ */ Object.assign({}, DEFAULT_LIMITS, { depth: Infinity });

export { stringifyJson };

/** A scalar as text, and anything else as JSON. */
export function textOf(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return typeof value === "object" ? stringifyJson(value) : String(value);
}

export function readBack(json: string): unknown {
  return parseJson(json, UNLIMITED, true).value;
}

/** For `validate` to judge. A double beyond 2^53 is written as digits, and is no bigint where the schema says `number`. */
export function readBackFor(json: string, validate: Validator | undefined, context: ValidationContext): unknown {
  const value = readBack(json);
  return validate && /\d{16}/.test(json) ? roundedFor(value, validate, context) : value;
}

export function roundedFor(value: unknown, validate: Validator, context: ValidationContext): unknown {
  const faults = validate(value, context);
  return faults ? roundWhereTyped(value, faults, validate, context, true).value : value;
}
