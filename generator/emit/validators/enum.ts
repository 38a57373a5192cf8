/** `enum` and `const`. */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Form } from "../../schema/form.js";
import type { Json } from "../../load/document.js";
import { isScalar } from "../../schema/kinds.js";
import type { Site } from "../site.js";
import { and } from "../statements.js";
import { alternatives, type Check } from "./check.js";

/** Up to this many, comparing with each is quicker than a set, and reads as well. */
const FEW = 6;
const LONGEST_LIST = 200;

/** Every valid value, where all are scalars. The other keywords are then settled already. */
export function scalarValuesOf(form: Form, orNull: boolean): readonly Json[] | undefined {
  const values = form.kinds.every((kind) => kind === "null") ? [] : form.values;
  if (!values?.every(isScalar)) return undefined;
  return orNull || form.kinds.join() === "null" ? [...values, null] : values;
}

export function enumCheck(values: readonly Json[], subject: Code, site: Site): Check {
  const expected = describeValues(values);
  if (!values.every(isScalar)) {
    const list = site.constant("VALUES", code`readonly unknown[]`, literal(values));
    return { fails: code`!${site.helper("isAmong", subject, list)}`, expected };
  }
  if (values.length > FEW) return { fails: code`!${site.set("VALUES", values)}.has(${subject})`, expected };
  return { fails: and(values.map((value) => code`${subject} !== ${literal(value)}`)), expected };
}

export function describeValues(values: readonly Json[]): string {
  const text = alternatives(values.map((value) => (typeof value === "string" ? `'${value}'` : JSON.stringify(value))));
  if (values.length > 0 && text.length <= LONGEST_LIST) return text;
  return values.length === 1 ? "the one allowed value" : `one of the ${values.length} allowed values`;
}
