/** How generated validators collect faults. A pointer is built on the way out of a fault, never on the way in. */
import type { Fault, Faults, ValidationContext, Validator } from "./validator.js";

/** Stands for whatever is wrong while only a verdict is wanted. It is never changed. */
export const UNLISTED: Fault[] = [{ pointer: "", message: "is not valid" }];

export const TOO_LARGE = "is too large to be read exactly";

/** Validators are synchronous, so one flag serves every request and spares each call an argument. */
let verdictOnly = false;

export function wantsVerdictOnly(): boolean {
  return verdictOnly;
}

/** Whether a value is valid. It builds no faults, so trying the branches of a union allocates nothing. */
export function matches(validate: Validator, value: unknown, context: ValidationContext): boolean {
  if (verdictOnly) return validate(value, context) === undefined;
  verdictOnly = true;
  try {
    return validate(value, context) === undefined;
  } finally {
    verdictOnly = false;
  }
}

export function addFault(faults: Faults, pointer: string, message: string): Faults {
  if (verdictOnly) return UNLISTED;
  (faults ??= []).push({ pointer, message });
  return faults;
}

/** Adds the fault of a value that is not what is `expected` ("a string"), or is not there at all. */
export function addMismatch(faults: Faults, pointer: string, value: unknown, expected: string): Faults {
  if (verdictOnly) return UNLISTED;
  if (value === undefined) return addFault(faults, pointer, "is required");
  const isHuge = typeof value === "bigint" || (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER);
  const isInexact = isHuge && /an integer|a number/.test(expected);
  return addFault(faults, pointer, isInexact ? TOO_LARGE : `must be ${expected}`);
}

/** Adds what another validator `found` in the value at `pointer`. */
export function addFaults(faults: Faults, pointer: string, found: Faults, context: ValidationContext): Faults {
  return found === undefined ? faults : merge(faults, pointer, found, context);
}

function merge(faults: Faults, pointer: string, found: Fault[], context: ValidationContext): Faults {
  for (const inner of found) {
    if (isFull(faults, context)) break;
    faults = addFault(faults, pointer + inner.pointer, inner.message);
  }
  return faults;
}

/** The one fault of the value itself. */
export function fault(message: string): Faults {
  return addFault(undefined, "", message);
}

export function mismatch(value: unknown, expected: string): Faults {
  return addMismatch(undefined, "", value, expected);
}

/** Whether looking for more faults is of no use. */
export function isFull(faults: Faults, context: ValidationContext): boolean {
  return faults !== undefined && (verdictOnly || faults.length >= context.maxFaults);
}

/** The pointer of a property or an item (RFC 6901 §3). */
export function pointerTo(key: string | number): string {
  return verdictOnly ? "" : `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

/** Adds what was `found` in the name of a property. */
export function addNameFaults(faults: Faults, key: string, found: Faults): Faults {
  return found === undefined ? faults : addFault(faults, pointerTo(key), `has a name that ${found[0]!.message}`);
}
