/** The bounds, `multipleOf` and the formats of numbers. */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { SchemaObject } from "../../load/document.js";
import type { Site } from "../emit/site.js";
import { TEXT_FORMATS } from "../formats.js";
import type { Check } from "./check.js";
import { userFormatCheck } from "./strings.js";

const BOUNDS = [
  ["minimum", code`<`, "at least"],
  ["exclusiveMinimum", code`<=`, "greater than"],
  ["maximum", code`>`, "at most"],
  ["exclusiveMaximum", code`>=`, "less than"],
] as const;

export function numberChecks(schema: SchemaObject, subject: Code, site: Site): Check[] {
  const checks: Check[] = [];
  for (const [keyword, operator, words] of BOUNDS) {
    const bound = schema[keyword];
    if (bound === undefined) continue;
    checks.push({ fails: code`${subject} ${operator} ${literal(bound)}`, message: `must be ${words} ${bound}` });
  }
  if (schema.multipleOf !== undefined) {
    const fails = code`!${site.helper("isMultipleOf", subject, literal(schema.multipleOf))}`;
    checks.push({ fails, message: `must be a multiple of ${schema.multipleOf}` });
  }
  return [...checks, ...formatChecks(schema, subject, site)];
}

function formatChecks({ format, type }: SchemaObject, subject: Code, site: Site): Check[] {
  if (format === undefined || format === "binary" || TEXT_FORMATS.has(format)) return [];
  if (format === "int32")
    return [{ fails: code`!${site.helper("isInt32", subject)}`, message: "must be a 32-bit integer" }];
  if (format !== "int64") {
    // The user's check takes a number; a bigint reaches it as its digits.
    const mayBeBigint = site.context.int64 === "bigint" && (site.around.isBigint || !type);
    const exact = mayBeBigint ? code`typeof ${subject} === "bigint" ? String(${subject}) : ${subject}` : subject;
    return [userFormatCheck(format, exact, site)];
  }
  const isChecked = type !== undefined && (site.around.isBigint || !type.includes("number"));
  if (isChecked) return [];
  const message = site.around.isBigint ? "must be a 64-bit integer" : "must be an integer below 2^53";
  return [{ fails: code`!${site.helper("isInt64", subject)}`, message }];
}
