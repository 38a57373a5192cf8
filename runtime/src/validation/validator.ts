import { grouping } from "./calls.js";
import type { Fault, Faults, ValidationContext, Validator } from "./types.js";

export type * from "./types.js";

/** Pointers hold the client's property names, so many faults under one long name would multiply its size. */
const MAX_POINTER_TEXT = 65_536;

/** The one way in which the runtime calls a validator. A fault that several subschemas find is listed once. */
export function findFaults(validate: Validator, value: unknown, context: ValidationContext): Faults {
  const found = grouping(validate, value, context);
  if (!found) return undefined;
  const listed = new Map<string, Fault>();
  let size = 0;
  for (const fault of found) {
    listed.set(`${fault.message}\n${fault.pointer}`, fault);
    size += fault.pointer.length;
    if (listed.size >= context.maxFaults || size > MAX_POINTER_TEXT) break;
  }
  return [...listed.values()];
}

/** What `validateOrder(value)` goes by. */
export const AS_REQUEST: ValidationContext = { direction: "request", formats: undefined, maxFaults: 50 };
