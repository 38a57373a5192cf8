/**
 * Copying each fault at each level on its way out of a nested value would cost faults × depth. So the faults of a member
 * move up as one group, and their pointers are built once, at the top.
 */
import type { Fault } from "./types.js";

/** As a `Fault`, a group is its first one. */
export interface FaultGroup extends Fault {
  prefix: string;
  faults: readonly Fault[];
}

/** Pointers hold the client's names, so many faults under one long name would multiply its size. */
export const LONG_POINTER = 256;
const MAX_TEXT_OF_LONG_POINTERS = 65_536;

/** `faults` must not be empty. */
export function groupOf(prefix: string, faults: readonly Fault[]): FaultGroup {
  const { pointer, message } = faults[0]!;
  return { pointer: prefix + pointer, message, prefix, faults };
}

export function isGroup(fault: Fault): fault is FaultGroup {
  return "faults" in fault;
}

/** The first `max` faults with their whole pointers. Long pointers are left out once they fill 64 KiB. */
export function ungroup(grouped: readonly Fault[], max: number): Fault[] {
  const listed: Fault[] = [];
  let room = MAX_TEXT_OF_LONG_POINTERS;
  const list = (faults: readonly Fault[], prefix: string): void => {
    for (let index = 0; index < faults.length && max > 0; index++) {
      const fault = faults[index]!;
      if (isGroup(fault)) {
        list(fault.faults, prefix + fault.prefix);
        continue;
      }
      max--;
      const pointer = prefix + fault.pointer;
      if (pointer.length > LONG_POINTER) {
        if (room <= 0) continue;
        room -= pointer.length;
      }
      listed.push({ pointer, message: fault.message });
    }
  };
  list(grouped, "");
  return listed;
}
