import type { Json } from "../load/document.js";
import type { Kind, Scalar } from "./form.js";

export const KINDS: readonly Kind[] = ["string", "number", "boolean", "array", "object", "null"];

export function kindOf(value: Json): Kind {
  return value === null ? "null" : Array.isArray(value) ? "array" : (typeof value as Kind);
}

export const isScalar = (value: Json): value is Scalar => value === null || typeof value !== "object";
