/** Takes `$ref` and `allOf` apart into the schema objects that one value has to meet. */
import type { Schema, SchemaObject } from "../../load/document.js";
import { cached } from "./cached.js";
import type { SchemaContext } from "../context.js";

/** The branches of an `anyOf` or a `oneOf`. */
export type BranchList = readonly Schema[];

export interface Conjunction {
  /** What is written in place, bases first. */
  parts: SchemaObject[];
  /** The references that were not followed. */
  references: string[];
}

export function targetOf(id: string, context: SchemaContext): Schema {
  const definition = context.definitions.get(id);
  if (!definition) throw new Error(`No definition has the id ${id}`);
  return definition.schema;
}

export function split(
  schemas: readonly Schema[],
  context: SchemaContext,
  follows: (id: string) => boolean,
): Conjunction {
  const parts = new Set<SchemaObject>();
  const references = new Set<string>();
  const add = (schema: Schema): void => {
    if (typeof schema === "boolean" || parts.has(schema)) return;
    if (schema.$ref !== undefined) {
      if (follows(schema.$ref)) add(targetOf(schema.$ref, context));
      else references.add(schema.$ref);
    }
    schema.allOf?.forEach(add);
    parts.add(schema);
  };
  schemas.forEach(add);
  return { parts: [...parts], references: [...references] };
}

/** A schema and all that it reaches through `$ref` and `allOf`, each once, bases first. */
export function sourcesOf(schema: Schema, context: SchemaContext): readonly SchemaObject[] {
  if (typeof schema === "boolean") return [];
  return schema.$ref === undefined && !schema.allOf ? [schema] : composedSources(schema, context);
}

const composedSources = cached((schema, context) => split([schema], context, () => true).parts);

export function branchListsOf({ anyOf, oneOf }: SchemaObject): readonly BranchList[] {
  return anyOf ? (oneOf ? [anyOf, oneOf] : [anyOf]) : oneOf ? [oneOf] : [];
}

const ASSERT_NOTHING: ReadonlySet<string> = new Set<keyof SchemaObject>([
  ...(["title", "description", "default", "examples", "deprecated", "readOnly", "writeOnly", "extensions"] as const),
  ...(["nullable", "discriminator", "contentMediaType", "contentEncoding", "contentSchema", "$ref", "allOf"] as const),
]);

/** The keywords by which a schema object itself can refuse a value. */
export function assertionsOf(schema: SchemaObject): (keyof SchemaObject)[] {
  const keywords = Object.keys(schema) as (keyof SchemaObject)[];
  return keywords.filter((keyword) => !ASSERT_NOTHING.has(keyword) && schema[keyword] !== undefined);
}
