/** How the runtime calls a validator. Those of `codegen/v1` read these flags; a schema's validator needs neither. */
import { ungroup } from "./fault-groups.js";
import type { Fault, Faults, ValidationContext, Validator } from "./types.js";

/** Validators are synchronous, so one state serves every request. */
export const calling = {
  verdictOnly: false,
  /** A list then holds faults and groups of them, each with the `count` of the list up to itself. */
  isGrouping: false,
};

/** Whether a value is valid. It builds no faults, so trying the branches of a union allocates nothing. */
export function matches(validate: Validator, value: unknown, context: ValidationContext): boolean {
  if (calling.verdictOnly) return validate(value, context) === undefined;
  calling.verdictOnly = true;
  try {
    return validate(value, context) === undefined;
  } finally {
    calling.verdictOnly = false;
  }
}

/** Runs validators at a cost that does not grow with the depth of their faults. Outside it, no group is ever seen. */
export function grouping<Argument>(
  validate: (value: unknown, argument: Argument) => Faults,
  value: unknown,
  argument: Argument,
): Faults {
  if (calling.isGrouping || calling.verdictOnly) return validate(value, argument);
  calling.isGrouping = true;
  try {
    const faults = validate(value, argument);
    return faults && ungroup(faults, countOf(faults));
  } finally {
    calling.isGrouping = false;
  }
}

export function countOf(faults: readonly Fault[]): number {
  return (faults[faults.length - 1] as { count?: number } | undefined)?.count ?? faults.length;
}
