/** `type`. */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { JsonType, SchemaObject } from "../../load/document.js";
import type { Site } from "../emit/site.js";
import { and } from "../../emit/statements.js";
import { alternatives, type Check } from "./check.js";

export const TYPE_WORDS: Readonly<Record<JsonType, string>> = {
  string: "a string",
  integer: "an integer",
  number: "a number",
  boolean: "a boolean",
  array: "an array",
  object: "an object",
  null: "null",
};

/** With `orNull`, null has passed already. */
export function typeChecks(schema: SchemaObject, subject: Code, orNull: boolean, site: Site): Check[] {
  if (!schema.type) return [];
  const types = schema.type.filter((type) => type !== "integer" || !schema.type!.includes("number"));
  const tested = orNull && types.some((type) => type !== "null") ? types.filter((type) => type !== "null") : types;
  const words = [
    ...tested.map((type) => wordsFor(type, schema, site)),
    ...(orNull && !tested.includes("null") ? ["null"] : []),
  ];
  if (tested.length === 0) return [{ fails: code`${subject} !== undefined`, message: "is not allowed" }];
  return [{ fails: and(tested.map((type) => isNot(type, subject, site))), expected: alternatives(words) }];
}

function wordsFor(type: JsonType, { format }: SchemaObject, { around }: Site): string {
  if (around.isBigint && (type === "integer" || type === "number")) return "a 64-bit integer";
  return format === "binary" && type === "string" ? "a file or a string" : TYPE_WORDS[type];
}

function isNot(type: JsonType, subject: Code, site: Site): Code {
  switch (type) {
    case "null":
      return code`${subject} !== null`;
    case "array":
      return code`!${site.helper("isArray", subject)}`;
    case "object":
      return code`!${site.helper("isObject", subject)}`;
    case "integer":
    case "number":
      return code`!${site.helper(site.around.isBigint ? "isInt64" : type === "integer" ? "isInteger" : "isNumber", subject)}`;
    default:
      if (type === "string" && site.around.isBinary) return code`!${site.helper("isBinary", subject)}`;
      return code`typeof ${subject} !== ${literal(type)}`;
  }
}
