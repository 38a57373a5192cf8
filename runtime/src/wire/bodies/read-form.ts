import { andThen } from "../../http/awaitable.js";
import type { Limits } from "../../http/limits.js";
import type { BodyContent, BodyReader } from "../operation.js";
import { type Unescape, unescapeForm, verbatim } from "../parameters/syntax/escapes.js";
import { refusalOf, tooDeep } from "../parameters/faults.js";
import { addNamed, collectFields } from "../parameters/forms/collect-fields.js";
import { formPlanOf } from "../parameters/forms/form-plan.js";
import { checkFieldCount } from "../parameters/syntax/pairs.js";
import { readFields } from "../parameters/forms/read-fields.js";
import type { Fields } from "../parameters/decode/sent.js";
import type { WireSettings } from "../settings.js";
import { decoderFor } from "./charset.js";
import { bodyText, contentBytes, receive } from "./content.js";
import { formText } from "./form-charset.js";

/** Reads `application/x-www-form-urlencoded` as an object, each field by its type and `encoding`. */
export const readForm: BodyReader = (incoming, content, settings, fillDefaults) => {
  const { limits } = settings;
  if (incoming.parsed && typeof incoming.parsed.value !== "string") {
    return validateFields(
      parsedFields(incoming.parsed.value, content, limits),
      verbatim,
      content,
      settings,
      fillDefaults,
    );
  }
  const decoder = decoderFor(incoming.header("content-type"));
  return andThen(contentBytes(incoming, limits.bodyBytes), (bytes) => {
    const text = decoder ? formText(bytes, decoder) : bodyText(bytes);
    const fields = collectFields(text, formPlanOf(content).rootOf, limits, "body");
    return validateFields(fields, unescapeForm, content, settings, fillDefaults);
  });
};

export function validateFields(
  fields: Fields,
  unescape: Unescape,
  content: BodyContent,
  settings: WireSettings,
  fillDefaults: boolean,
): unknown {
  const { value, faults } = readFields(fields, formPlanOf(content), unescape, content, settings);
  return receive(value, faults, content, settings, fillDefaults);
}

/** Turns what a host's parser made of a form, nested or flat, back into fields, so that the same rules apply. */
export function parsedFields(parsed: unknown, content: BodyContent, limits: Limits): Fields {
  const { rootOf } = formPlanOf(content);
  const fields: Fields = new Map();
  let count = 0;
  const add = (name: string, value: unknown, depth: number): void => {
    if (depth > limits.depth) throw refusalOf("body", tooDeep(limits));
    if (typeof value !== "object" || value === null) {
      checkFieldCount(++count, limits, "body");
      return addNamed(fields, name, String(value), rootOf, limits, "body");
    }
    const repeats = Array.isArray(value) && value.length > 1 && value.every((item) => typeof item !== "object");
    for (const [key, member] of Object.entries(value)) add(repeats ? name : `${name}[${key}]`, member, depth + 1);
  };
  for (const [name, value] of Object.entries(parsed ?? {})) add(name, value, 0);
  return fields;
}
