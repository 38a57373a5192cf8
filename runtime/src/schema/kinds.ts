/** The types of JSON as bits, so that a set of them is a number. An integer is a number. */
import type { TypeName } from "./schema.js";

export const STRING = 1;
export const NUMBER = 2;
export const BOOLEAN = 4;
export const ARRAY = 8;
export const OBJECT = 16;
export const NULL = 32;
export const CONTAINER = 24;
export const NOT_NULL = 31;
export const ALL = 63;

export const KIND_OF_TYPE: Readonly<Record<TypeName, number>> = {
  string: STRING,
  number: NUMBER,
  integer: NUMBER,
  boolean: BOOLEAN,
  array: ARRAY,
  object: OBJECT,
};

/** No bit for what JSON does not have, such as a function. */
export function kindOf(value: unknown): number {
  if (typeof value === "string") return STRING;
  if (typeof value === "object") return value === null ? NULL : Array.isArray(value) ? ARRAY : OBJECT;
  if (typeof value === "number" || typeof value === "bigint") return NUMBER;
  return typeof value === "boolean" ? BOOLEAN : 0;
}

export function typesIn(kinds: number, isInteger?: boolean): TypeName[] {
  const types = ["string", isInteger ? "integer" : "number", "boolean", "array", "object"] as const;
  return types.filter((type) => kinds & KIND_OF_TYPE[type]);
}

export const withArticle = (type: TypeName): string => `${/^[aio]/.test(type) ? "an" : "a"} ${type}`;
