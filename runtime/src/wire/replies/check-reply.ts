import type { Sending } from "../operation.js";
import { type Faults, findFaults, type ValidationContext, type Validator } from "../../validation/validator.js";
import type { WireSettings } from "../settings.js";
import { readBackFor, stringifyJson } from "./json-text.js";
import { sentText } from "./written.js";

type Context = ValidationContext | undefined;

/** Gives a value's JSON, and checks that and not the value: a Date, `undefined`, NaN and `toJSON` change on the way. */
export function checkedJson(value: unknown, validate: Validator | undefined, context: Context, part?: string): string {
  return checkedText(stringifyJson(value), validate, context, part);
}

/** The JSON of what a view gives as a body or an item, with only what may be sent. */
export function sentJson(
  value: unknown,
  rules: Sending & { validate?: Validator },
  settings: WireSettings,
  part?: string,
): string {
  return checkedText(
    sentText(value, rules, settings.requestValidation, part),
    rules.validate,
    settings.replyValidation,
    part,
  );
}

function checkedText(text: string, validate: Validator | undefined, context: Context, part?: string): string {
  if (validate && context) checkValue(readBackFor(text, validate, context), validate, context, part);
  return text;
}

export function checkValue(
  value: unknown,
  validate: Validator | undefined,
  context: Context,
  part: string = "body",
): void {
  if (validate && context) refuse(part, findFaults(validate, value, context));
}

export function refuse(part: string, faults: Faults): void {
  if (!faults) return;
  const list = faults.map(({ pointer, message }) => `${part}${pointer && ` at ${pointer}`} ${message}`);
  throw new Error(`The reply breaks its description: ${list.join("; ")}.`);
}
