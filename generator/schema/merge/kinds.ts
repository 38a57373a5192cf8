/** Which JSON types a value can have, as bits. Null is exact; of the others there may be too many. */
import type { Json, JsonType, Schema, SchemaObject } from "../../load/document.js";
import { cached } from "./cached.js";
import type { SchemaContext } from "../context.js";
import type { Kind } from "../form.js";
import { KINDS, kindOf } from "../kinds.js";
import { assertionsOf, type BranchList, branchListsOf, sourcesOf, targetOf } from "./conjunction.js";

export const BITS: Readonly<Record<JsonType, number>> = {
  null: 1,
  boolean: 2,
  integer: 4,
  number: 4 | 8,
  string: 16,
  array: 32,
  object: 64,
};
export const ANY: number = 127;
export const NOT_NULL: number = ANY & ~BITS.null;

const LISTS: readonly (readonly Kind[])[] = Array.from({ length: ANY + 1 }, (_, bits) =>
  KINDS.filter((kind) => bits & BITS[kind]),
);

export const kindsIn = (bits: number): readonly Kind[] => LISTS[bits]!;

export const bitsOfTypes = (types: readonly JsonType[]): number => types.reduce((bits, type) => bits | BITS[type], 0);

export function bitsOfValues(values: readonly Json[]): number {
  return bitsOfTypes(values.map((value) => (Number.isInteger(value) ? "integer" : kindOf(value))));
}

/** With `inPlace`, references count as `true`. */
export function bitsOf(schema: Schema, context: SchemaContext, inPlace: boolean = false): number {
  if (typeof schema === "boolean") return schema ? ANY : 0;
  const isComposed = (schema.$ref ?? schema.allOf ?? schema.anyOf ?? schema.oneOf) !== undefined;
  return isComposed && !inPlace ? knownBits(schema, context) : workOutBits(schema, context, inPlace);
}

const knownBits = cached((schema, context) => workOutBits(schema, context, false));

function workOutBits(schema: SchemaObject, context: SchemaContext, inPlace: boolean): number {
  let bits = schema.type ? bitsOfTypes(schema.type) : ANY;
  if (schema.enum) bits &= bitsOfValues(schema.enum);
  if (schema.const !== undefined) bits &= bitsOfValues([schema.const]);
  if (schema.$ref !== undefined && !inPlace) bits &= bitsOf(targetOf(schema.$ref, context), context);
  for (const member of schema.allOf ?? []) bits &= bitsOf(member, context, inPlace);
  for (const branches of branchListsOf(schema)) {
    const each = branches.map((branch) => bitsOfBranch(branch, branches, schema, context));
    bits &= each.reduce((sum, one) => sum | one, 0);
    if (branches === schema.oneOf && each.filter((one) => one & BITS.null).length > 1) bits &= NOT_NULL;
  }
  if (schema.not !== undefined) bits &= ~excludedBy(schema.not, context);
  if (schema.if !== undefined) {
    const outcome = bitsOf(schema.if, context) & BITS.null ? schema.then : schema.else;
    bits &= NOT_NULL | bitsOf(outcome ?? true, context);
  }
  return schema.nullable ? bits | BITS.null : bits;
}

export function isDiscriminated(branches: BranchList, source: SchemaObject): boolean {
  return source.discriminator !== undefined && branches === (source.oneOf ?? source.anyOf);
}

/** Authors often leave `type: object` out of the branches of a discriminator. */
export function bitsOfBranch(
  branch: Schema,
  branches: BranchList,
  source: SchemaObject,
  context: SchemaContext,
): number {
  const bits = bitsOf(branch, context);
  if ((bits & NOT_NULL) !== NOT_NULL || !isDiscriminated(branches, source)) return bits;
  return sourcesOf(branch, context).some(({ nullable }) => nullable) ? bits & (BITS.object | BITS.null) : BITS.object;
}

/** The types of which `not` leaves no value. */
function excludedBy(not: Schema, context: SchemaContext): number {
  const bits = bitsOf(not, context);
  const isOnlyType = sourcesOf(not, context).every((source) => assertionsOf(source).every((key) => key === "type"));
  // `not: { type: integer }` leaves other numbers, so numbers are never ruled out by their type alone.
  return bits === ANY && isOnlyType ? ANY : bits & (isOnlyType ? ~BITS.number : BITS.null);
}
