/** A value often has to meet several schema objects at once, through `allOf` and `$ref`. Those are its parts. */
import type { Json, Schema, SchemaObject } from "../../load/document.js";
import { targetOf } from "../conjuncts.js";
import type { SchemaContext } from "../context.js";

export interface Parts {
  parts: SchemaObject[];
  /** The references that were not followed. */
  references: string[];
}

export function splitParts(schemas: readonly Schema[], context: SchemaContext, follow: (id: string) => boolean): Parts {
  const parts: SchemaObject[] = [];
  const references: string[] = [];
  const add = (schema: Schema): void => {
    if (typeof schema === "boolean" || parts.includes(schema)) return;
    // What a schema extends comes before it, so that properties are in the order in which a reader meets them.
    if (schema.$ref !== undefined) {
      if (follow(schema.$ref)) add(targetOf(schema.$ref, context));
      else if (!references.includes(schema.$ref)) references.push(schema.$ref);
    }
    schema.allOf?.forEach(add);
    parts.push(schema);
  };
  schemas.forEach(add);
  return { parts, references };
}

export function partsOf(schemas: readonly Schema[], context: SchemaContext): SchemaObject[] {
  return splitParts(schemas, context, () => true).parts;
}

/** The schemas of each named property. */
export function propertiesOf(parts: readonly SchemaObject[]): Map<string, Schema[]> {
  const found = new Map<string, Schema[]>();
  for (const { properties } of parts) {
    if (!properties) continue;
    for (const name of Object.keys(properties)) {
      const schemas = found.get(name);
      if (schemas) schemas.push(properties[name]!);
      else found.set(name, [properties[name]!]);
    }
  }
  return found;
}

export function requiredOf(parts: readonly SchemaObject[]): Set<string> {
  const names = new Set<string>();
  for (const part of parts) part.required?.forEach((name) => names.add(name));
  return names;
}

const MATCHES_ALL = /^\^?(\.\*)?$|^\^?\.\*\$$/;

const isComposed = (part: SchemaObject): boolean =>
  Boolean(part.$ref ?? part.allOf ?? part.anyOf ?? part.oneOf ?? part.dependentSchemas) || part.if !== undefined;

/** For each part that says so, what a property must be that it does not name. */
export function otherPropertiesOf(parts: readonly SchemaObject[]): Schema[] {
  return parts.flatMap((part) => {
    const other = part.additionalProperties ?? unevaluatedOf(part);
    return (part.patternProperties ? anyPattern(part, other) : other) ?? [];
  });
}

/** Beside other schemas, some of what looks unevaluated here may be theirs. */
function unevaluatedOf(part: SchemaObject): Schema | undefined {
  const { unevaluatedProperties } = part;
  if (unevaluatedProperties === undefined || !isComposed(part)) return unevaluatedProperties;
  return unevaluatedProperties === false ? undefined : true;
}

/** Made once for each part, as analyses know a schema by its identity. */
const patternChoices = new WeakMap<SchemaObject, Schema>();

function anyPattern(part: SchemaObject, other: Schema | undefined): Schema {
  if (!patternChoices.has(part)) {
    const patterns = Object.entries(part.patternProperties!);
    const unmatched = patterns.some(([pattern]) => MATCHES_ALL.test(pattern)) ? false : (other ?? true);
    const choices = [...patterns.map(([, schema]) => schema), unmatched].filter((schema) => schema !== false);
    patternChoices.set(part, choices.length > 1 ? { anyOf: choices } : (choices[0] ?? false));
  }
  return patternChoices.get(part)!;
}

/** The schemas of each leading item, and of all later ones. */
export function itemsOf(parts: readonly SchemaObject[]): { prefix: Schema[][]; rest: Schema[] } {
  const restOf = (part: SchemaObject): Schema | undefined =>
    part.items ?? (isComposed(part) || part.contains !== undefined ? undefined : part.unevaluatedItems);
  const at = (index: number): Schema[] => parts.flatMap((part) => part.prefixItems?.[index] ?? restOf(part) ?? []);
  const length = Math.max(0, ...parts.map((part) => part.prefixItems?.length ?? 0));
  return { prefix: Array.from({ length }, (_, index) => at(index)), rest: at(length) };
}

/** The values that every `enum` and `const` of the parts allows; undefined if there is neither. */
export function valuesOf(parts: readonly SchemaObject[]): Json[] | undefined {
  let values: Json[] | undefined;
  const narrow = (allowed: Json[]): void => {
    const known = values && new Set(allowed);
    // Two lists' objects and arrays are not compared: keeping them all errs on the wide side.
    values = values?.filter((value) => known!.has(value) || (typeof value === "object" && value !== null)) ?? allowed;
  };
  for (const part of parts) {
    if (part.enum) narrow(part.enum);
    if (part.const !== undefined) narrow([part.const]);
  }
  return values;
}

/** Whether a number that meets these parts is a bigint. */
export function isInt64(parts: readonly SchemaObject[], context: SchemaContext): boolean {
  return context.int64 === "bigint" && parts.some((part) => part.format === "int64");
}
