/** `anyOf` and `oneOf` where neither the value's type nor a tag settles the branch. */
import { isGroup } from "../validation/fault-groups.js";
import { addEntry, countOf, depthOf, fault, grouping, UNLISTED, wantsVerdictOnly } from "./faults.js";
import { matchesBranch, remembering } from "../validation/memory.js";
import type { Fault, Faults, Receiver, ValidationContext, Validator } from "../validation/validator.js";

/** Set once a union is known to fail. Unions within it then collect faults at once, so no level adds a pass. */
let isExplaining = false;

export function checkAnyOf(value: unknown, context: ValidationContext, branches: readonly Validator[]): Faults {
  if (!isExplaining || wantsVerdictOnly()) {
    for (const branch of branches) if (matchesBranch(branch, value, context)) return undefined;
  }
  return explain(value, context, branches, "at least");
}

export function checkOneOf(value: unknown, context: ValidationContext, branches: readonly Validator[]): Faults {
  if (!isExplaining || wantsVerdictOnly()) {
    let count = 0;
    for (const branch of branches) if (matchesBranch(branch, value, context)) count++;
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
  return remembering(() => {
    const matching = branches.filter(([validate]) => matchesBranch(validate, value, context));
    return matching.reduce((received, [, receive]) => receive(received, false, context), value);
  });
}

function explain(
  value: unknown,
  context: ValidationContext,
  branches: readonly Validator[],
  amount: "at least" | "exactly",
): Faults {
  if (wantsVerdictOnly()) return UNLISTED;
  const collect = (): Faults => {
    const failures = branches.map((branch) => branch(value, context)).filter((found) => found !== undefined);
    const count = branches.length - failures.length;
    const rule = `must match ${amount} one of ${branches.length} alternatives`;
    if (count === 0) return closest(failures, rule);
    return count === 1 || amount === "at least" ? undefined : fault(`${rule}, but matches ${count}`);
  };
  const wasExplaining = isExplaining;
  isExplaining = true;
  try {
    return grouping(collect, value, undefined);
  } finally {
    isExplaining = wasExplaining;
  }
}

/** The faults of the branch that the client most likely meant, or else the first fault of each likely one. */
function closest(failures: readonly Fault[][], rule: string): Faults {
  const depth = Math.max(...failures.map(depthOf));
  const deepest = failures.filter((faults) => depthOf(faults) === depth);
  const fewest = Math.min(...deepest.map(countOf));
  const [best, ...others] = deepest.filter((faults) => countOf(faults) === fewest);
  if (others.every(([other]) => isSameFault(other!, best![0]!))) return best;
  let faults = fault(rule);
  for (const likely of [best!, ...others]) {
    const { pointer, message } = likely[0]!;
    faults = addEntry(faults, { pointer, message: `${message} (in one alternative)` }, 1, depth);
  }
  return faults;
}

/** Goes level by level. Comparing whole pointers would make the engine copy each, with the client's long names. */
function isSameFault(a: Fault, b: Fault): boolean {
  if (a === b) return true;
  if (a.message !== b.message || a.pointer.length !== b.pointer.length) return false;
  if (isGroup(a) && a.prefix === "") return isSameFault(a.faults[0]!, b);
  if (isGroup(b) && b.prefix === "") return isSameFault(a, b.faults[0]!);
  if (isGroup(a) && isGroup(b)) return a.prefix === b.prefix && isSameFault(a.faults[0]!, b.faults[0]!);
  return a.pointer === b.pointer;
}
