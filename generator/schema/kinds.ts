import type { Json, JsonType, Schema, SchemaObject } from "../load/document.js";
import { cached } from "./cached.js";
import { partsOf, unionsOf } from "./conjuncts.js";
import type { SchemaContext } from "./context.js";
import type { Scalar } from "./form.js";

/** The types of JSON itself, where an integer is a number. */
export type Kind = Exclude<JsonType, "integer">;

export const KINDS: readonly Kind[] = ["string", "number", "boolean", "array", "object", "null"];

export function kindOf(value: Json): Kind {
  return value === null ? "null" : Array.isArray(value) ? "array" : (typeof value as Kind);
}

export const isScalar = (value: Json): value is Scalar => value === null || typeof value !== "object";

/** The kinds that `type` itself allows. */
export function declaredKinds({ type }: SchemaObject): readonly Kind[] {
  return type ? KINDS.filter((kind) => type.includes(kind) || (kind === "number" && type.includes("integer"))) : KINDS;
}

/** The values of `enum` and `const`. */
export function listedValues(schema: SchemaObject): readonly Json[] | undefined {
  return schema.const === undefined ? schema.enum : [schema.const];
}

/** The kinds that a valid value may have. It may name too many, never too few. */
export function kindsOf(schema: Schema, context: SchemaContext): readonly Kind[] {
  return schema === true ? KINDS : schema === false ? [] : possibleKinds(schema, context);
}

const possibleKinds = cached((schema, context): readonly Kind[] => {
  const listed = listedValues(schema);
  const limits = [
    declaredKinds(schema),
    listed?.map(kindOf) ?? KINDS,
    ...partsOf(schema, context).map((part) => kindsOf(part, context)),
    ...unionsOf(schema).map((branches) => branches.flatMap((branch) => kindsOf(branch, context))),
  ];
  return KINDS.filter((kind) => (kind === "null" && schema.nullable) || limits.every((kinds) => kinds.includes(kind)));
});
