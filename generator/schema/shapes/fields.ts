import type { Schema } from "../../load/document.js";
import { objectRules } from "../access.js";
import type { SchemaContext } from "../context.js";
import { kindsOf, NULL, ANY } from "../types/kinds.js";
import { partsOf, propertiesOf, requiredOf } from "../types/parts.js";
import { readingsOf } from "./readings.js";

export interface Fields {
  required?: Record<string, string>;
  optional?: Record<string, string>;
}

/** The top-level properties that a client may send, with their JSON types, for an OPTIONS answer. */
export function fieldsOf(schema: Schema, context: SchemaContext): Fields | undefined {
  if (typeof schema === "boolean") return undefined;
  const parts = partsOf([schema], context);
  const { readOnly } = objectRules(schema, context);
  const required = requiredOf(parts);
  const fields = [...propertiesOf(parts)]
    .filter(([name, schemas]) => !readOnly.has(name) && !schemas.includes(false))
    .map(([name, schemas]) => [name, describe(schemas, context)] as const);
  if (fields.length === 0) return undefined;

  const those = (isRequired: boolean): Record<string, string> | undefined => {
    const entries = fields.filter(([name]) => required.has(name) === isRequired);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  return { required: those(true), optional: those(false) };
}

function describe(schemas: readonly Schema[], context: SchemaContext): string {
  const types = new Set<string>(readingsOf(schemas, context).map(({ type }) => type));
  if (types.has("any")) return "any";
  const kinds = kindsOf(schemas, context);
  if (kinds !== ANY && kinds & NULL) types.add("null");
  return [...types].join(" | ");
}
