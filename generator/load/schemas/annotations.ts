import type { Schema, SchemaObject } from "../document.js";

/** Keywords that speak of the value as a whole, and refuse none. */
export const ANNOTATIONS: ReadonlySet<string> = new Set<keyof SchemaObject>([
  ...(["title", "description", "deprecated", "nullable", "readOnly", "writeOnly"] as const),
  ...(["default", "examples", "extensions"] as const),
]);

export function onlyAnnotates(schema: Schema): boolean {
  return typeof schema === "object" && Object.keys(schema).every((keyword) => ANNOTATIONS.has(keyword));
}
