/** `anyOf` and `oneOf` where neither the value's type nor a tag settles the branch. */
import { fault, matches, UNLISTED, wantsVerdictOnly } from "./faults.js";
import type { Fault, Faults, Receiver, ValidationContext, Validator } from "./validator.js";

/** Set once a union is known to fail. Unions within it then collect faults at once, so no level adds a pass. */
let isExplaining = false;

export function checkAnyOf(value: unknown, context: ValidationContext, branches: readonly Validator[]): Faults {
  if (!isExplaining || wantsVerdictOnly()) {
    for (const branch of branches) if (matches(branch, value, context)) return undefined;
  }
  return explain(value, context, branches, "at least");
}

export function checkOneOf(value: unknown, context: ValidationContext, branches: readonly Validator[]): Faults {
  if (!isExplaining || wantsVerdictOnly()) {
    let count = 0;
    for (const branch of branches) if (matches(branch, value, context)) count++;
    if (count === 1) return undefined;
  }
  return explain(value, context, branches, "exactly");
}

/** Applies the receiver of each branch that the value matches as it was sent. */
export function receiveMatching(
  value: unknown,
  context: ValidationContext,
  branches: readonly (readonly [Validator, Receiver])[],
): unknown {
  const matching = branches.filter(([validate]) => matches(validate, value, context));
  return matching.reduce((received, [, receive]) => receive(received, false, context), value);
}

function explain(
  value: unknown,
  context: ValidationContext,
  branches: readonly Validator[],
  amount: "at least" | "exactly",
): Faults {
  if (wantsVerdictOnly()) return UNLISTED;
  const wasExplaining = isExplaining;
  isExplaining = true;
  try {
    const failures = branches.map((branch) => branch(value, context)).filter((found) => found !== undefined);
    const count = branches.length - failures.length;
    const rule = `must match ${amount} one of ${branches.length} alternatives`;
    if (count === 0) return closest(failures, rule);
    return count === 1 || amount === "at least" ? undefined : fault(`${rule}, but matches ${count}`);
  } finally {
    isExplaining = wasExplaining;
  }
}

/** The faults of the branch that the client most likely meant, or else the first fault of each likely one. */
function closest(failures: readonly Fault[][], rule: string): Fault[] {
  const depths = failures.map((faults) => faults.reduce((least, next) => Math.min(least, depthOf(next)), Infinity));
  const depth = Math.max(...depths);
  const deepest = failures.filter((_, index) => depths[index] === depth);
  const fewest = Math.min(...deepest.map((faults) => faults.length));
  const likely = deepest.filter((faults) => faults.length === fewest);
  const [first] = likely[0]!;
  if (likely.every(([other]) => other!.pointer === first!.pointer && other!.message === first!.message)) {
    return likely[0]!;
  }
  const hints = likely.map(([hint]) => ({ pointer: hint!.pointer, message: `${hint!.message} (in one alternative)` }));
  return [{ pointer: "", message: rule }, ...hints];
}

/** How far a branch got. One that lacks or forbids a property fits less well than one that faults its value. */
function depthOf({ pointer, message }: Fault): number {
  return pointer.split("/").length - (message === "is required" || message === "is not allowed" ? 0.5 : 0);
}
