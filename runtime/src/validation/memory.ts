/** Tables that last while a nested value is decoded or validated level by level, so that no level repeats the work below it. */
import { matches } from "./calls.js";
import type { ValidationContext, Validator } from "./validator.js";

let tables: Map<unknown, Map<unknown, unknown>> | undefined;

export const isRemembering = (): boolean => tables !== undefined;

/** The table of `owner`. It is a fresh one unless a function that remembers is running. */
export function tableOf<Key, Value>(owner: unknown): Map<Key, Value> {
  let table = tables?.get(owner);
  if (!table) {
    table = new Map();
    tables?.set(owner, table);
  }
  return table as Map<Key, Value>;
}

/** Runs `compute` with the tables open. No value that is validated meanwhile may change. */
export function remembering<Result>(compute: () => Result): Result {
  if (tables) return compute();
  tables = new Map();
  try {
    return compute();
  } finally {
    tables = undefined;
  }
}

/** Runs `compute` with the tables closed. */
export function forgetting<Result>(compute: () => Result): Result {
  const outer = tables;
  tables = undefined;
  try {
    return compute();
  } finally {
    tables = outer;
  }
}

/** Counts the calls of `matchesBranch`, which so knows whether a check led to another. */
let branchesTried = 0;

/**
 * A decoder asks for the branch at each level, and each answer would check all that is below. So while the tables are
 * open, the verdict on a value with unions inside it is kept. One without any is cheap to check again.
 */
export function matchesBranch(validate: Validator, value: unknown, context: ValidationContext): boolean {
  if (!tables || typeof value !== "object") return matches(validate, value, context);
  const own = ++branchesTried;
  const verdicts = tableOf<Validator, Map<unknown, boolean>>(matchesBranch);
  let verdict = verdicts.get(validate)?.get(value);
  if (verdict !== undefined) return verdict;
  verdict = matches(validate, value, context);
  if (branchesTried !== own) verdicts.set(validate, (verdicts.get(validate) ?? new Map()).set(value, verdict));
  return verdict;
}
