/** The edges of the schema graph. */
import type { Schema, SchemaObject } from "../load/document.js";
import { partsOf } from "./conjuncts.js";
import type { SchemaContext } from "./context.js";

type Edge = Schema | undefined;

const valuesOf = (map: Record<string, Schema> | undefined): Schema[] => (map ? Object.values(map) : []);

/** The subschemas of properties and items. */
export function childrenOf(schema: SchemaObject): Edge[] {
  return [
    ...valuesOf(schema.properties),
    ...valuesOf(schema.patternProperties),
    schema.additionalProperties,
    schema.unevaluatedProperties,
    ...(schema.prefixItems ?? []),
    schema.items,
    schema.unevaluatedItems,
  ];
}

/** The subschemas that describe the value itself if it meets a condition. */
export function branchesOf(schema: SchemaObject): Edge[] {
  const outcomes = schema.if === undefined ? [] : [schema.then, schema.else];
  return [...(schema.anyOf ?? []), ...(schema.oneOf ?? []), ...outcomes, ...valuesOf(schema.dependentSchemas)];
}

/** What describes the value or a part of it whatever that is. Defaults are filled along these. */
export function certainSubschemas(schema: SchemaObject, context: SchemaContext): Edge[] {
  return [...partsOf(schema, context), ...childrenOf(schema)];
}

/** What may describe the value or a part of it. */
export function describingSubschemas(schema: SchemaObject, context: SchemaContext): Edge[] {
  return [...certainSubschemas(schema, context), ...branchesOf(schema)];
}

/** Those too that only ask a question. */
export function allSubschemas(schema: SchemaObject, context: SchemaContext): Edge[] {
  return [...describingSubschemas(schema, context), schema.not, schema.if, schema.contains];
}

/** False for most schemas of a description, which analyses can then pass over. */
export function hasSubschemas(schema: SchemaObject): boolean {
  for (const keyword in schema) if (APPLICATORS.has(keyword)) return true;
  return false;
}

const APPLICATORS: ReadonlySet<string> = new Set<keyof SchemaObject>([
  "$ref",
  "allOf",
  "anyOf",
  "oneOf",
  "not",
  "if",
  "dependentSchemas",
  "properties",
  "patternProperties",
  "additionalProperties",
  "propertyNames",
  "unevaluatedProperties",
  "prefixItems",
  "items",
  "contains",
  "unevaluatedItems",
]);
