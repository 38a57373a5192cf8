/** Which subschemas apply to a property or an item, as far as that follows from its name or index alone. */
import type { Schema, SchemaObject } from "../load/document.js";
import { propertyOf } from "./conjuncts.js";
import { regExpOf } from "./patterns.js";

export function schemasOfProperty(schema: SchemaObject, name: string): Schema[] {
  const declared = propertyOf(schema, name);
  const schemas = declared === undefined ? [] : [declared];
  for (const [pattern, matching] of Object.entries(schema.patternProperties ?? {})) {
    if (regExpOf(pattern).test(name)) schemas.push(matching);
  }
  return schemas.length === 0 && schema.additionalProperties !== undefined ? [schema.additionalProperties] : schemas;
}

export function schemasOfItem(schema: SchemaObject, index: number): Schema[] {
  const item = schema.prefixItems?.[index] ?? schema.items;
  return item === undefined ? [] : [item];
}
