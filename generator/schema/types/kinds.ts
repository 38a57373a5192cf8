/** Sets of JSON types, as bits. */
import type { Json, JsonType, Schema, SchemaObject } from "../../load/document.js";
import { cached } from "../cached.js";
import { targetOf } from "../conjuncts.js";
import type { SchemaContext } from "../context.js";

export type Kinds = number;

export const NULL: Kinds = 1;
export const BOOLEAN: Kinds = 2;
export const INTEGER: Kinds = 4;
export const FRACTION: Kinds = 8;
export const NUMBER: Kinds = INTEGER | FRACTION;
export const STRING: Kinds = 16;
export const ARRAY: Kinds = 32;
export const OBJECT: Kinds = 64;
export const ANY: Kinds = 127;

export const KINDS_OF_TYPE: Readonly<Record<JsonType, Kinds>> = {
  null: NULL,
  boolean: BOOLEAN,
  integer: INTEGER,
  number: NUMBER,
  string: STRING,
  array: ARRAY,
  object: OBJECT,
};

export function typeOfValue(value: Json): JsonType {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  return Number.isInteger(value) ? "integer" : (typeof value as JsonType);
}

export const kindOfValue = (value: Json): Kinds => KINDS_OF_TYPE[typeOfValue(value)];

const kindsOfObject = cached((schema: SchemaObject, context): Kinds => {
  let kinds = schema.type?.reduce((sum, type) => sum | KINDS_OF_TYPE[type], 0) ?? ANY;
  if (schema.enum) kinds &= schema.enum.reduce<Kinds>((sum, value) => sum | kindOfValue(value), 0);
  if (schema.const !== undefined) kinds &= kindOfValue(schema.const);
  if (schema.$ref !== undefined) kinds &= kindsOf([targetOf(schema.$ref, context)], context);
  if (schema.allOf) kinds &= kindsOf(schema.allOf, context);
  for (const branches of [schema.anyOf, schema.oneOf]) {
    if (branches) kinds &= branches.reduce<Kinds>((sum, branch) => sum | kindsOf([branch], context), 0);
  }
  return schema.nullable ? kinds | NULL : kinds;
});

/** The JSON types that a value can have if it meets all of `schemas`. */
export function kindsOf(schemas: readonly Schema[], context: SchemaContext): Kinds {
  let kinds = ANY;
  for (const schema of schemas) if (schema !== true) kinds &= schema === false ? 0 : kindsOfObject(schema, context);
  return kinds;
}

/** What authors mean where they leave out `type` but describe properties or items. */
export function impliedKinds(parts: readonly SchemaObject[]): Kinds {
  let kinds = 0;
  for (const part of parts) {
    const describesOthers = part.additionalProperties !== undefined || part.patternProperties;
    if (part.properties || part.required?.length || describesOthers) kinds |= OBJECT;
    if (part.items !== undefined || part.prefixItems) kinds |= ARRAY;
  }
  return kinds;
}
