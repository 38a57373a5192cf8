/** How generated validators collect faults. A pointer is built on the way out of a fault, never on the way in. */
import { calling, countOf, grouping, matches } from "../validation/calls.js";
import { groupOf } from "../validation/fault-groups.js";
import { pointerTo as pointerOf } from "../validation/pointer.js";
import { type Fault, type Faults, TOO_LARGE, type ValidationContext } from "../validation/types.js";

export { countOf, grouping, matches };

/** Stands for whatever is wrong while only a verdict is wanted. It is never changed. */
export const UNLISTED: Fault[] = [{ pointer: "", message: "is not valid" }];

interface Entry extends Fault {
  /** The number of faults. */
  count: number;
  /** The depth of the shallowest. */
  depth: number;
}

export function wantsVerdictOnly(): boolean {
  return calling.verdictOnly;
}

export function addFault(faults: Faults, pointer: string, message: string): Faults {
  if (calling.verdictOnly) return UNLISTED;
  if (calling.isGrouping) return addEntry(faults, { pointer, message }, 1, depthOfFault(pointer, message));
  (faults ??= []).push({ pointer, message });
  return faults;
}

export function addEntry(faults: Faults, added: Fault, count: number, depth: number): Fault[] {
  const entry = added as Entry;
  entry.count = faults ? countOf(faults) + count : count;
  entry.depth = faults ? Math.min(depthOf(faults), depth) : depth;
  if (!faults) return [entry];
  faults.push(entry);
  return faults;
}

/** How far into the value a validator got: the depth of its shallowest fault. */
export function depthOf(faults: readonly Fault[]): number {
  return (
    (faults[faults.length - 1] as Partial<Entry>).depth ??
    faults.reduce((least, { pointer, message }) => Math.min(least, depthOfFault(pointer, message)), Infinity)
  );
}

/** A branch that lacks or forbids a property fits less well than one that faults its value. */
function depthOfFault(pointer: string, message: string): number {
  return levelsOf(pointer) - (message === "is required" || message === "is not allowed" ? 0.5 : 0);
}

function levelsOf(pointer: string): number {
  return pointer.split("/").length - 1;
}

/** Adds the fault of a value that is not what is `expected` ("a string"), or is not there at all. */
export function addMismatch(faults: Faults, pointer: string, value: unknown, expected: string): Faults {
  if (calling.verdictOnly) return UNLISTED;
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
  if (calling.verdictOnly) return UNLISTED;
  if (calling.isGrouping) {
    const count = Math.min(countOf(found), context.maxFaults - (faults ? countOf(faults) : 0));
    return count > 0 ? addEntry(faults, groupOf(pointer, found), count, levelsOf(pointer) + depthOf(found)) : faults;
  }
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
  return faults !== undefined && (calling.verdictOnly || countOf(faults) >= context.maxFaults);
}

/** The pointer of a property or an item (RFC 6901 §3). */
export function pointerTo(key: string | number): string {
  return calling.verdictOnly ? "" : pointerOf(key);
}

/** Adds what was `found` in the name of a property. */
export function addNameFaults(faults: Faults, key: string, found: Faults): Faults {
  return found === undefined ? faults : addFault(faults, pointerTo(key), `has a name that ${found[0]!.message}`);
}
