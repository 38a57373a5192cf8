/** `enum` and `const`. */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Json, SchemaObject } from "../../load/document.js";
import type { TagValue } from "../choices.js";
import type { Site } from "../emit/site.js";
import { and } from "../../emit/statements.js";
import { alternatives, type Check } from "./check.js";

/** Up to this many, comparing with each is quicker than a set, and reads as well. */
const FEW = 6;
const LONGEST_LIST = 200;

export function scalarEnumCheck(values: readonly TagValue[], subject: Code, site: Site): Check {
  const fails =
    values.length <= FEW
      ? and(values.map((value) => code`${subject} !== ${literal(value)}`))
      : code`!${site.set("VALUES", values)}.has(${subject})`;
  return { fails, expected: describeValues(values) };
}

/** For lists that hold arrays or objects. */
export function deepEnumChecks(schema: SchemaObject, subject: Code, site: Site): Check[] {
  const lists = [schema.enum, schema.const === undefined ? undefined : [schema.const]];
  return lists
    .filter((values) => values !== undefined)
    .map((values) => ({
      fails: code`!${site.helper("isAmong", subject, site.constant("VALUES", code`readonly unknown[]`, literal(values)))}`,
      expected: describeValues(values),
    }));
}

export function describeValues(values: readonly Json[]): string {
  const text = alternatives(values.map((value) => (typeof value === "string" ? `'${value}'` : JSON.stringify(value))));
  if (values.length > 0 && text.length <= LONGEST_LIST) return text;
  return values.length === 1 ? "the one allowed value" : `one of the ${values.length} allowed values`;
}
