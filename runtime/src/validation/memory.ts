/**
 * Where several subschemas lead to the same value, each level of nesting would multiply the work. The generator finds
 * those schemas, and their functions remember each result until the outermost of them returns.
 */
import { UNLISTED, wantsVerdictOnly } from "./faults.js";
import type { Faults, Validator } from "./validator.js";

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

function outermost<Result>(compute: () => Result): Result {
  tables = new Map();
  try {
    return compute();
  } finally {
    tables = undefined;
  }
}

export function rememberFaults(validate: Validator, value: unknown, compute: () => Faults): Faults {
  if (!tables) return outermost(compute);
  const table = tableOf<unknown, Faults>(validate);
  let faults = table.get(value);
  if (!table.has(value) || (faults === UNLISTED && !wantsVerdictOnly())) table.set(value, (faults = compute()));
  // The caller may add to the list.
  return faults && wantsVerdictOnly() ? UNLISTED : faults?.slice();
}

/** For a receiver or a sender. A result without defaults does not serve a call that wants them. */
export function rememberValue(owner: unknown, value: unknown, fillDefaults: boolean, compute: () => unknown): unknown {
  if (!tables) return outermost(compute);
  const table = tableOf<unknown, { result: unknown; isFilled: boolean }>(owner);
  let known = table.get(value);
  if (!known || (fillDefaults && !known.isFilled)) {
    known = { result: compute(), isFilled: fillDefaults };
    table.set(value, known).set(known.result, known);
  }
  return known.result;
}
