/**
 * Where several subschemas lead to the same value, each level of nesting would multiply the work. The generator finds
 * those schemas, and their functions remember each result until the outermost of them returns.
 */
import { grouping, matches, UNLISTED, wantsVerdictOnly } from "./faults.js";
import type { Faults, ValidationContext, Validator } from "./validator.js";

let tables: Map<unknown, Map<unknown, unknown>> | undefined;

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

export function rememberFaults(validate: Validator, value: unknown, compute: () => Faults): Faults {
  if (!tables) return remembering(() => grouping(compute, value, undefined));
  const recall = (): Faults => {
    const table = tableOf<unknown, Faults>(validate);
    let faults = table.get(value);
    if (!table.has(value) || (faults === UNLISTED && !wantsVerdictOnly())) table.set(value, (faults = compute()));
    // The caller may add to the list.
    return faults && wantsVerdictOnly() ? UNLISTED : faults?.slice();
  };
  return grouping(recall, value, undefined);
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

/** For a receiver or a sender. A result without defaults does not serve a call that wants them. */
export function rememberValue(owner: unknown, value: unknown, fillDefaults: boolean, compute: () => unknown): unknown {
  if (!tables) return remembering(compute);
  const table = tableOf<unknown, { result: unknown; isFilled: boolean }>(owner);
  let known = table.get(value);
  if (!known || (fillDefaults && !known.isFilled)) {
    known = { result: compute(), isFilled: fillDefaults };
    table.set(value, known).set(known.result, known);
  }
  return known.result;
}
