import { type RequestFault, ValidationError } from "../errors.js";
import type { Limits } from "../limits.js";
import type { Fault } from "../validation/validator.js";

export const BROKEN_ESCAPES = "must be percent-encoded UTF-8";
export const REPEATED = "must be given only once";
export const INEXACT = "must not be beyond 2^53, where an integer would be rounded";
export const OVERFLOWS = "must be within the range of a 64-bit floating-point number";

/** Characters of pointers in one answer. Each repeats the names above it, so a long name would come back many times. */
const POINTER_BUDGET = 65_536;

/** The JSON Pointer of a member or item (RFC 6901). */
export function pointerTo(key: string | number): string {
  return `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

export function indexTooHigh(limits: Limits): string {
  return `must have no index past the limit of ${limits.fields} fields`;
}

export function tooDeep(limits: Limits): string {
  return `must not be nested deeper than the limit of ${limits.depth} levels`;
}

/** Says where in the request faults are, and under which pointer. */
export function locate(faults: readonly Fault[], place: RequestFault["in"], prefix: string = ""): RequestFault[] {
  return faults.map(({ pointer, message }) => ({ in: place, pointer: prefix + pointer, message }));
}

export function refusal(faults: readonly RequestFault[], limits: Limits): ValidationError {
  let spent = 0;
  const listed = faults
    .slice(0, limits.errors)
    .filter(({ pointer }, index) => (spent += pointer.length) <= POINTER_BUDGET || index === 0);
  return new ValidationError(listed);
}

/** Refuses a query or a body as a whole, such as for passing a limit. */
export function refusalOf(place: RequestFault["in"], message: string): ValidationError {
  return new ValidationError([{ in: place, pointer: "", message }], `The ${place} ${message}.`);
}
