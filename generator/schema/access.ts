import type { Json, Schema, SchemaObject } from "../load/document.js";
import { cached } from "./cached.js";
import { conjunctsOf, propertiesOf } from "./conjuncts.js";
import type { SchemaContext } from "./context.js";
import { validDefault } from "./defaults.js";
import { markedProperties, marksOf } from "./visibility.js";

export interface ObjectRules {
  readOnly: ReadonlySet<string>;
  writeOnly: ReadonlySet<string>;
  /** Only those that are filled: valid ones, of properties that a request may have. */
  defaults: ReadonlyMap<string, Json>;
}

/** Whether a schema is `readOnly` or `writeOnly`, through `$ref` and `allOf`. */
export function accessOf(schema: Schema, context: SchemaContext): { readOnly: boolean; writeOnly: boolean } {
  return marksOf(schema, context);
}

/** What happens to the properties of an object on their way in and out, through `$ref` and `allOf`. */
export function objectRules(schema: SchemaObject, context: SchemaContext): ObjectRules {
  return rulesOf(schema, context);
}

const rulesOf = cached((schema, context): ObjectRules => {
  const { readOnly, writeOnly } = markedProperties(schema, context);
  const defaults = new Map<string, Json>();
  for (const [name, schemas] of propertiesOf(conjunctsOf(schema, context))) {
    const value = readOnly.has(name) ? undefined : validDefault(schemas, context);
    if (value !== undefined) defaults.set(name, value);
  }
  return { readOnly, writeOnly, defaults };
});
