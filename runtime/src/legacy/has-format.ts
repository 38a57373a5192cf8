import type { ValidationContext } from "../validation/validator.js";

/** The user's check of that name decides, else ours. A format that neither knows passes. */
export function hasFormat<Value extends string | number>(
  value: Value,
  format: string,
  context: ValidationContext,
  builtIn?: (value: Value) => boolean,
): boolean {
  const check = context.formats?.get(format) ?? builtIn;
  return check === undefined || check(value);
}

/** For a schema that is a string with one of our formats, and nothing more. */
export function isFormatted(
  value: unknown,
  format: string,
  context: ValidationContext,
  builtIn: (text: string) => boolean,
): boolean {
  return typeof value === "string" && hasFormat(value, format, context, builtIn);
}
