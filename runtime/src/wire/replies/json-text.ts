import { DEFAULT_LIMITS, type Limits } from "../../http/limits.js";
import { stringifyJson } from "../../schema/json-text.js";
import type { ValidationContext, Validator } from "../../validation/validator.js";
import { parseJson } from "../bodies/json.js";
import type { Sending } from "../operation.js";
import { roundWhereTyped } from "../parameters/large-numbers.js";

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

/** What may be sent of a value, for a writer of something other than JSON. */
export function sentValue(
  value: unknown,
  { writer, encode, send }: Sending,
  context?: ValidationContext,
  part?: string,
): unknown {
  if (writer) return writer.value(value, { context, part });
  return encode ? readBack(encode(value, context, part)) : send ? send(value, context) : value;
}

/** Whether the types of a value are checked as it is written. Bytes or finished text would then pass the check by. */
export const isTyped = (rules: Sending | undefined): boolean => rules?.writer?.isTyped ?? rules?.encode !== undefined;
