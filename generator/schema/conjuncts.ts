import type { Schema, SchemaObject } from "../load/document.js";
import { cached } from "./cached.js";
import type { SchemaContext } from "./context.js";

export function targetOf(id: string, context: SchemaContext): Schema {
  const definition = context.definitions.get(id);
  if (!definition) throw new Error(`No definition has the id ${id}`);
  return definition.schema;
}

/** The schemas that `$ref` and `allOf` apply directly. */
export function partsOf(schema: SchemaObject, context: SchemaContext): readonly Schema[] {
  return schema.$ref === undefined ? (schema.allOf ?? []) : [targetOf(schema.$ref, context), ...(schema.allOf ?? [])];
}

/** A schema and all that it reaches through `$ref` and `allOf`, each once. What overrides comes first. */
export function conjunctsOf(schema: Schema, context: SchemaContext): readonly SchemaObject[] {
  if (typeof schema === "boolean") return [];
  return schema.$ref === undefined && !schema.allOf ? [schema] : composed(schema, context);
}

const composed = cached((schema, context): SchemaObject[] => [
  ...new Set([
    schema,
    ...partsOf(schema, context)
      .toReversed()
      .flatMap((part) => conjunctsOf(part, context)),
  ]),
]);

/** Each declared property, with the schema that each of `conjuncts` gives it. */
export function propertiesOf(conjuncts: readonly SchemaObject[]): Map<string, Schema[]> {
  const properties = new Map<string, Schema[]>();
  for (const conjunct of conjuncts) {
    for (const [name, schema] of Object.entries(conjunct.properties ?? {})) {
      const schemas = properties.get(name);
      if (schemas) schemas.push(schema);
      else properties.set(name, [schema]);
    }
  }
  return properties;
}

export function propertyOf(schema: SchemaObject, name: string): Schema | undefined {
  return schema.properties && Object.hasOwn(schema.properties, name) ? schema.properties[name] : undefined;
}

/** The branch lists of `anyOf` and `oneOf`. */
export function unionsOf({ anyOf, oneOf }: SchemaObject): readonly Schema[][] {
  return anyOf ? (oneOf ? [anyOf, oneOf] : [anyOf]) : oneOf ? [oneOf] : [];
}
