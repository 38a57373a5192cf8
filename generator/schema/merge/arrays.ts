/** The keywords about arrays. */
import type { Schema, SchemaObject } from "../../load/document.js";
import type { ArrayForm } from "../form.js";
import { intern, type MergedForm } from "./merged-form.js";
import { isSettled, restRulesOf } from "./remainder.js";
import { tightest } from "./scalars.js";

const ANY_ARRAY: ArrayForm = {
  prefixItems: [],
  items: undefined,
  minItems: 0,
  maxItems: Infinity,
  uniqueItems: false,
  contains: [],
};

const KEYWORDS: ReadonlySet<string> = new Set<keyof SchemaObject>([
  "items",
  "prefixItems",
  "unevaluatedItems",
  "contains",
  "minItems",
  "maxItems",
  "uniqueItems",
]);

export function prefixLengthOf({ sources }: MergedForm): number {
  return sources.reduce((length, { prefixItems }) => Math.max(length, prefixItems?.length ?? 0), 0);
}

export function mergeArrays(form: MergedForm): ArrayForm {
  const { sources, context } = form;
  if (!form.assertions.some((keyword) => KEYWORDS.has(keyword))) return ANY_ARRAY;
  const length = prefixLengthOf(form);
  const rules = restRulesOf(form, "array").filter((rule) => isSettled(rule, form));
  const schemasAt = (index: number): Schema[] => [
    ...sources.flatMap(({ prefixItems, items }) => prefixItems?.[index] ?? items ?? []),
    ...rules.filter(({ evaluated }) => index >= evaluated.prefixLength).map(({ schema }) => schema),
  ];
  const rest = schemasAt(length);
  return {
    prefixItems: Array.from({ length }, (_, index) => intern(schemasAt(index), context)),
    items: rest.length === 0 ? undefined : intern(rest, context),
    minItems: tightest(form, "minItems", Math.max) ?? 0,
    maxItems: tightest(form, "maxItems", Math.min) ?? Infinity,
    uniqueItems: sources.some(({ uniqueItems }) => uniqueItems),
    contains: sources.flatMap(({ contains, minContains: min = 1, maxContains: max = Infinity }) =>
      contains === undefined ? [] : [{ form: intern([contains], context), min, max }],
    ),
  };
}
