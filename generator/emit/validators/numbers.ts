/** The bounds, `multipleOf` and the formats of numbers. */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Form } from "../../schema/form.js";
import type { Site } from "../site.js";
import { TEXT_FORMATS } from "../../schema/formats.js";
import type { Check } from "./check.js";
import { userFormatCheck } from "./strings.js";

const BOUNDS = [
  ["minimum", code`<`, "at least"],
  ["exclusiveMinimum", code`<=`, "greater than"],
  ["maximum", code`>`, "at most"],
  ["exclusiveMaximum", code`>=`, "less than"],
] as const;

export function numberChecks(form: Form, subject: Code, site: Site): Check[] {
  const { number } = form;
  const checks: Check[] = [];
  for (const [keyword, operator, words] of BOUNDS) {
    const bound = number[keyword];
    if (bound === undefined) continue;
    checks.push({ fails: code`${subject} ${operator} ${literal(bound)}`, message: `must be ${words} ${bound}` });
  }
  for (const divisor of number.multipleOf) {
    const fails = code`!${site.helper("isMultipleOf", subject, literal(divisor))}`;
    checks.push({ fails, message: `must be a multiple of ${divisor}` });
  }
  return [...checks, ...form.formats.flatMap((format) => formatChecks(format, form, subject, site))];
}

function formatChecks(format: string, { number, declaredKinds }: Form, subject: Code, site: Site): Check[] {
  if (format === "binary" || TEXT_FORMATS.has(format)) return [];
  if (format === "int32")
    return [{ fails: code`!${site.helper("isInt32", subject)}`, message: "must be a 32-bit integer" }];
  if (format !== "int64") {
    // The user's check takes a number; a bigint reaches it as its digits.
    const mayBeBigint = site.context.int64 === "bigint" && (number.isBigint || !declaredKinds);
    const exact = mayBeBigint ? code`typeof ${subject} === "bigint" ? String(${subject}) : ${subject}` : subject;
    return [userFormatCheck(format, exact, site)];
  }
  const isCheckedWithType = declaredKinds !== undefined && (number.isBigint || number.isInteger);
  if (isCheckedWithType) return [];
  const message = number.isBigint ? "must be a 64-bit integer" : "must be an integer below 2^53";
  return [{ fails: code`!${site.helper("isInt64", subject)}`, message }];
}
