/** `type`. */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Form } from "../../schema/form.js";
import type { JsonType } from "../../load/document.js";
import type { Site } from "../site.js";
import { and } from "../statements.js";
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

/** The types to test for, besides null; undefined if no type is named. */
export function typesOf(form: Form): readonly JsonType[] | undefined {
  const { declaredKinds } = form;
  if (!declaredKinds) return typesOfBareUnion(form);
  return declaredKinds.map((kind) => (kind === "number" && form.number.isInteger ? "integer" : kind));
}

/** A union of bare types is a list of types, unless a `oneOf` has two that overlap. */
export function typesOfBareUnion(form: Form): readonly JsonType[] | undefined {
  const [union, other] = form.unions;
  if (!union || other || union.source.discriminator || form.assertions.length > 1) return undefined;
  const isBare = (branch: Form): boolean =>
    branch.assertions.join() === "type" && branch.representation === form.representation;
  if (!union.branches.every((branch) => isBare(branch.form))) return undefined;
  if (union.keyword === "oneOf" && Object.values(union.byKind).some(({ length }) => length > 1)) return undefined;
  const types = new Set(union.branches.flatMap((branch) => typesOf(branch.form)!));
  if (types.has("number")) types.delete("integer");
  return [...types];
}

/** With `orNull`, null has passed already. */
export function typeChecks(form: Form, subject: Code, orNull: boolean, site: Site): Check[] {
  const types = typesOf(form);
  if (!types) return refusesOnlyNull(form) ? [{ fails: code`${subject} === null`, message: "must not be null" }] : [];
  const words = [...types.map((type) => wordsFor(type, form)), ...(orNull ? ["null"] : [])];
  return [{ fails: and(types.map((type) => isNot(type, form, subject, site))), expected: alternatives(words) }];
}

/** Whether null is invalid although no type, list of values or union would refuse it. */
function refusesOnlyNull({ kinds, values, unions }: Form): boolean {
  return !kinds.includes("null") && !values && unions.length === 0;
}

function wordsFor(type: JsonType, form: Form): string {
  if ((type === "integer" || type === "number") && form.number.isBigint) return "a 64-bit integer";
  return type === "string" && form.formats.includes("binary") ? "a file or a string" : TYPE_WORDS[type];
}

function isNot(type: JsonType, form: Form, subject: Code, site: Site): Code {
  switch (type) {
    case "array":
      return code`!${site.helper("isArray", subject)}`;
    case "object":
      return code`!${site.helper("isObject", subject)}`;
    case "integer":
    case "number":
      return code`!${site.helper(form.number.isBigint ? "isInt64" : type === "integer" ? "isInteger" : "isNumber", subject)}`;
    default:
      if (type === "string" && form.string.isBinary) return code`!${site.helper("isBinary", subject)}`;
      return code`typeof ${subject} !== ${literal(type)}`;
  }
}
