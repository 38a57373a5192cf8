/** The validators of schemas that are only a type, which nearly every module would otherwise declare for itself. */
import { addMismatch, isFull, mismatch, pointerTo } from "./faults.js";
import { isArray, isInteger, isNumber, isObject } from "../validation/json-types.js";
import type { Faults, ValidationContext } from "../validation/validator.js";

export function checkString(value: unknown, _context: ValidationContext): Faults {
  return typeof value === "string" ? undefined : mismatch(value, "a string");
}

export function checkInteger(value: unknown, _context: ValidationContext): Faults {
  return isInteger(value) ? undefined : mismatch(value, "an integer");
}

export function checkNumber(value: unknown, _context: ValidationContext): Faults {
  return isNumber(value) ? undefined : mismatch(value, "a number");
}

export function checkBoolean(value: unknown, _context: ValidationContext): Faults {
  return typeof value === "boolean" ? undefined : mismatch(value, "a boolean");
}

export function checkObject(value: unknown, _context: ValidationContext): Faults {
  return isObject(value) ? undefined : mismatch(value, "an object");
}

export function checkStringList(value: unknown, context: ValidationContext): Faults {
  if (!isArray(value)) return mismatch(value, "an array");
  let faults: Faults;
  for (let index = 0; index < value.length && !isFull(faults, context); index++) {
    const item = value[index];
    if (typeof item !== "string") faults = addMismatch(faults, pointerTo(index), item, "a string");
  }
  return faults;
}
