/** The keywords about strings and numbers, and the lists of values. */
import { isAmong } from "#runtime/validation/equality";
import type { Json, Schema, SchemaObject } from "../../load/document.js";
import type { NumberForm, StringForm } from "../form.js";
import { isScalar, kindOf } from "../kinds.js";
import { meetsConstraints } from "../verdict.js";
import { branchListsOf } from "./conjunction.js";
import { BITS } from "./kinds.js";
import type { MergedForm } from "./merged-form.js";

type Limit = {
  [Key in keyof SchemaObject]-?: SchemaObject[Key] extends number | undefined ? Key : never;
}[keyof SchemaObject];

/** The tightest of the limits that the sources set: `Math.max` picks that of a minimum. */
export function tightest({ sources }: MergedForm, keyword: Limit, pick: typeof Math.max): number | undefined {
  let limit: number | undefined;
  for (const source of sources) {
    const value = source[keyword];
    if (value !== undefined) limit = pick(limit ?? value, value);
  }
  return limit;
}

export function distinct<Key extends "pattern" | "format" | "multipleOf">(
  form: MergedForm,
  keyword: Key,
): Required<SchemaObject>[Key][] {
  const values: Required<SchemaObject>[Key][] = [];
  for (const source of form.sources) {
    const value = source[keyword] as Required<SchemaObject>[Key] | undefined;
    if (value !== undefined && !values.includes(value)) values.push(value);
  }
  return values;
}

export function mergeStrings(form: MergedForm): StringForm {
  return {
    minLength: tightest(form, "minLength", Math.max) ?? 0,
    maxLength: tightest(form, "maxLength", Math.min) ?? Infinity,
    patterns: distinct(form, "pattern"),
    isBinary: form.surroundings.isBinary,
  };
}

export function mergeNumbers(form: MergedForm): NumberForm {
  return {
    isInteger: (form.declaredBits & BITS.number) === BITS.integer,
    isBigint: form.surroundings.isBigint,
    minimum: tightest(form, "minimum", Math.max),
    exclusiveMinimum: tightest(form, "exclusiveMinimum", Math.max),
    maximum: tightest(form, "maximum", Math.min),
    exclusiveMaximum: tightest(form, "exclusiveMaximum", Math.min),
    multipleOf: distinct(form, "multipleOf"),
  };
}

function listsOf(schema: SchemaObject): Json[][] {
  return [...(schema.enum ? [schema.enum] : []), ...(schema.const === undefined ? [] : [[schema.const]])];
}

/** An enum with a title for each value is written as a union of constants. */
function listedInBranches(branches: readonly Schema[]): Json[][] {
  const lists = branches.map((branch) => (typeof branch === "object" ? listsOf(branch)[0] : undefined));
  return lists.every((list) => list !== undefined) ? [lists.flat()] : [];
}

const MAY_LIST: ReadonlySet<string> = new Set<keyof SchemaObject>(["enum", "const", "anyOf", "oneOf"]);

export function mergeValues(form: MergedForm): Json[] | undefined {
  if (!form.assertions.some((keyword) => MAY_LIST.has(keyword))) return undefined;
  const [first, ...others] = form.sources.flatMap((source) => [
    ...listsOf(source),
    ...branchListsOf(source).flatMap(listedInBranches),
  ]);
  if (!first) return undefined;
  const { bits } = form;
  // Most enums are of text and have nothing beside them, so no reader need be prepared for them.
  const isBare = form.assertions.every((keyword) => keyword === "type" || keyword === "enum" || keyword === "const");
  return [...new Set(first)].filter(
    (value) =>
      value !== null &&
      bits & BITS[kindOf(value)] &&
      others.every((list) => isAmong(value, list)) &&
      (!isScalar(value) || (isBare && typeof value !== "number") || meetsConstraints(form, value)),
  );
}
