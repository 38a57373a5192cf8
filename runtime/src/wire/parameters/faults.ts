import { type RequestFault, ValidationError } from "../../http/errors.js";
import type { Limits } from "../../http/limits.js";
import { groupOf } from "../../validation/fault-groups.js";
import { pointerTo } from "../../validation/pointer.js";
import type { Fault, Faults } from "../../validation/validator.js";

export const BROKEN_ESCAPES = "must be percent-encoded UTF-8";
export const REPEATED = "must be given only once";
export const UNKNOWN = "is not a known parameter";
export const INEXACT = "must not be beyond 2^53, where an integer would be rounded";
export const OVERFLOWS = "must be within the range of a 64-bit floating-point number";

/** Moves the faults that came after the first `known` into a member or item. */
export function nestFaults(faults: Faults, known: number, key: string | number): void {
  if (faults && faults.length > known) faults.push(groupOf(pointerTo(key), faults.splice(known)));
}

/** A name that is repeated is listed once. */
export function addQueryFault(faults: RequestFault[], name: string, message: string): void {
  const pointer = pointerTo(name);
  if (faults.at(-1)?.pointer !== pointer) faults.push({ in: "query", pointer, message });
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
  return new ValidationError(faults.slice(0, limits.errors));
}

/** Refuses a query or a body as a whole, such as for passing a limit. */
export function refusalOf(place: RequestFault["in"], message: string): ValidationError {
  return new ValidationError([{ in: place, pointer: "", message }], `The ${place} ${message}.`);
}
