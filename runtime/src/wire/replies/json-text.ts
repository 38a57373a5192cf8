import { DEFAULT_LIMITS, type Limits } from "../../http/limits.js";
import { randomToken } from "../../http/random.js";
import type { ValidationContext, Validator } from "../../validation/validator.js";
import { parseJson } from "../bodies/json.js";
import type { Sending } from "../operation.js";
import { roundWhereTyped } from "../parameters/large-numbers.js";

/** The limit on nesting is for requests. */
export const UNLIMITED: Limits = /* @__PURE__ */ Object.assign({}, DEFAULT_LIMITS, { depth: Infinity });

/** JSON in which a bigint keeps all its digits. */
export function stringifyJson(value: unknown): string {
  let text: string | undefined;
  try {
    text = JSON.stringify(value);
  } catch {
    // A replacer slows every value down, so it is tried only now. Any cause other than a bigint throws again.
    const mark = `<${randomToken()}>`;
    text = JSON.stringify(value, (_key, item: unknown) => (typeof item === "bigint" ? mark + item + mark : item))
      .replaceAll(`"${mark}`, "")
      .replaceAll(`${mark}"`, "");
  }
  if (text === undefined) throw new Error(`A value of type ${typeof value} cannot be sent as JSON.`);
  return text;
}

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
  { encode, send }: Sending,
  context?: ValidationContext,
  part?: string,
): unknown {
  return encode ? readBack(encode(value, context, part)) : send ? send(value, context) : value;
}
