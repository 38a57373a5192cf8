import type { Parameter, Sending } from "../operation.js";
import { getOwn } from "../parameters/own-property.js";
import { decodePlain, plainOf } from "../parameters/plain.js";
import { Reading } from "../parameters/reading.js";
import type { RenderedReply, ReplyHeaders } from "../../http/reply.js";
import { type Faults, findFaults, type ValidationContext, type Validator } from "../../validation/validator.js";
import type { WireSettings } from "../settings.js";
import { readBack, sentValue, stringifyJson, UNLIMITED } from "./json-text.js";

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
  const { encode, send, validate } = rules;
  const { requestValidation, replyValidation } = settings;
  const text = encode
    ? encode(value, requestValidation, part)
    : stringifyJson(send ? send(value, requestValidation) : value);
  return checkedText(text, validate, replyValidation, part);
}

function checkedText(text: string, validate: Validator | undefined, context: Context, part?: string): string {
  if (validate && context) checkValue(readBack(text), validate, context, part);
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

export function checkHeaders(
  given: ReplyHeaders | undefined,
  rendered: RenderedReply["headers"],
  declared: readonly Parameter[],
  context: ValidationContext,
): void {
  for (const header of declared) {
    const { name, validate } = header;
    const part = `header ${name}`;
    const sent = getOwn(rendered, name);
    const plain = plainOf(header);
    if (sent === undefined) {
      if (header.required) refuse(part, [{ pointer: "", message: "is required" }]);
    } else if (!plain) {
      const [, value = sent] = Object.entries(given!).find(([key]) => key.toLowerCase() === name) ?? [];
      checkedJson(sentValue(value, header, context), validate, context, part);
    } else if (typeof sent === "string") {
      const reading = new Reading(UNLIMITED, context, plain.unescape);
      refuse(part, reading.conclude(decodePlain(sent, plain, reading), validate));
    } else {
      // Each line of Set-Cookie is one value, or one item where a list is declared.
      for (const value of plain.isList ? [sent] : sent) checkValue(value, validate, context, part);
    }
  }
}

function refuse(part: string, faults: Faults): void {
  if (!faults) return;
  const list = faults.map(({ pointer, message }) => `${part}${pointer && ` at ${pointer}`} ${message}`);
  throw new Error(`The reply breaks its description: ${list.join("; ")}.`);
}
