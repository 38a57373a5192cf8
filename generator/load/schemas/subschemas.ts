import type { Schema, SchemaObject } from "../document.js";
import { isContainer, isObject } from "../raw.js";

/** Keywords whose schemas apply to the value itself, and those whose schemas apply to its parts. */
const IN_PLACE = {
  single: ["not", "if", "then", "else"],
  several: ["allOf", "anyOf", "oneOf", "dependentSchemas"],
} as const;
const BELOW = {
  single: [
    "items",
    "contains",
    "unevaluatedItems",
    "additionalProperties",
    "propertyNames",
    "unevaluatedProperties",
    "contentSchema",
  ],
  several: ["prefixItems", "properties", "patternProperties"],
} as const;

const RAW_KEYWORDS = new Map<string, "single" | "several">([
  ...[...IN_PLACE.single, ...BELOW.single, "additionalItems"].map((keyword) => [keyword, "single"] as const),
  ...[...IN_PLACE.several, ...BELOW.several, "dependencies"].map((keyword) => [keyword, "several"] as const),
  ["$defs", "several"],
  ["definitions", "several"],
]);

const IN_PLACE_KEYWORDS = new Set<string>([...IN_PLACE.single, ...IN_PLACE.several]);

const NONE: readonly unknown[] = [];

/** The schemas in one keyword of a schema that has not been checked yet. */
export function rawSubschemas(keyword: string, value: unknown): readonly unknown[] {
  const holds = isContainer(value) ? RAW_KEYWORDS.get(keyword) : undefined;
  if (!holds) return NONE;
  if (!isObject(value)) return value as unknown[];
  return holds === "single" || keyword.endsWith("Of") ? [value] : Object.values(value);
}

/** The definitions that a schema refers to: all of them, or only those that apply to the same value as it does. */
export function referencesOf(schema: Schema, reach: "all" | "in-place", found: Set<string> = new Set()): Set<string> {
  if (typeof schema === "boolean") return found;
  if (schema.$ref !== undefined) found.add(schema.$ref);
  for (const keyword in schema) {
    const holds = RAW_KEYWORDS.get(keyword);
    if (!holds || (reach === "in-place" && !IN_PLACE_KEYWORDS.has(keyword))) continue;
    const value = schema[keyword as keyof SchemaObject];
    if (holds === "single") referencesOf(value as Schema, reach, found);
    else for (const key in value as object) referencesOf((value as Record<string, Schema>)[key]!, reach, found);
  }
  return found;
}

/** The value of a keyword, with each schema object in it as `change` gives it. */
export function mapSubschemas(
  schema: SchemaObject,
  keyword: keyof SchemaObject,
  change: (subschema: SchemaObject) => unknown,
): unknown {
  const value = schema[keyword];
  const holds = RAW_KEYWORDS.get(keyword);
  if (!holds) return value;
  const changed = (each: Schema): unknown => (typeof each === "boolean" ? each : change(each));
  if (holds === "single") return changed(value as Schema);
  if (Array.isArray(value)) return (value as Schema[]).map(changed);
  return Object.fromEntries(Object.entries(value as object).map(([name, each]) => [name, changed(each)]));
}
