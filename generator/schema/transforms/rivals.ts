/** A branch is a rival if it describes a part of the value that the sender of another branch would change. */
import type { Schema, SchemaObject } from "../../load/document.js";
import { conjunctsOf } from "../conjuncts.js";
import type { SchemaContext } from "../context.js";
import { branchesOf } from "../subschemas.js";
import { isSecret, needsSending } from "./work.js";

interface Parts {
  names: Set<string>;
  hasOtherProperties: boolean;
  hasItems: boolean;
}

export function rivalsAmong(branches: readonly Schema[], indexes: readonly number[], context: SchemaContext): number[] {
  const isChanged = (schema: Schema | undefined): boolean => isSecret(schema, context) || needsSending(schema, context);
  const isKept = (schema: Schema | undefined): boolean =>
    schema !== undefined && schema !== false && !isSecret(schema, context);
  const changed = indexes.map((index) => partsOf(branches[index]!, isChanged, context));
  const goesWhole = indexes.map((index) => mayGoWhole(branches[index]!, context));
  return indexes.filter((index, place) => {
    const kept = partsOf(branches[index]!, isKept, context);
    return changed.some((parts, other) => other !== place && (goesWhole[other] || overlap(parts, kept)));
  });
}

function inPlace(schema: Schema, context: SchemaContext): Set<SchemaObject> {
  const schemas = new Set(conjunctsOf(schema, context));
  for (const each of schemas) {
    for (const branch of branchesOf(each)) conjunctsOf(branch ?? true, context).forEach((inner) => schemas.add(inner));
  }
  return schemas;
}

function mayGoWhole(schema: Schema, context: SchemaContext): boolean {
  return [...inPlace(schema, context)].some(({ writeOnly }) => writeOnly);
}

function partsOf(schema: Schema, counts: (part: Schema | undefined) => boolean, context: SchemaContext): Parts {
  const parts: Parts = { names: new Set(), hasOtherProperties: false, hasItems: false };
  for (const each of inPlace(schema, context)) {
    for (const [name, property] of Object.entries(each.properties ?? {})) if (counts(property)) parts.names.add(name);
    const others = [
      ...Object.values(each.patternProperties ?? {}),
      each.additionalProperties,
      each.unevaluatedProperties,
    ];
    // `additionalProperties: true` describes nothing.
    parts.hasOtherProperties ||= others.some((other) => other !== true && counts(other));
    parts.hasItems ||= [...(each.prefixItems ?? []), each.items, each.unevaluatedItems].some(counts);
  }
  return parts;
}

function overlap(a: Parts, b: Parts): boolean {
  const hasProperties = (parts: Parts): boolean => parts.hasOtherProperties || parts.names.size > 0;
  return (
    (a.hasItems && b.hasItems) ||
    (a.hasOtherProperties && hasProperties(b)) ||
    (b.hasOtherProperties && hasProperties(a)) ||
    [...a.names].some((name) => b.names.has(name))
  );
}
