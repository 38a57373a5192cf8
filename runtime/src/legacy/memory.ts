/**
 * Where several subschemas lead to the same value, each level of nesting would multiply the work. The generator found
 * those schemas, and their functions remember each result until the outermost of them returns.
 */
import { isRemembering, remembering, tableOf } from "../validation/memory.js";
import type { Faults, Validator } from "../validation/validator.js";
import { grouping, UNLISTED, wantsVerdictOnly } from "./faults.js";

export function rememberFaults(validate: Validator, value: unknown, compute: () => Faults): Faults {
  if (!isRemembering()) return remembering(() => grouping(compute, value, undefined));
  const recall = (): Faults => {
    const table = tableOf<unknown, Faults>(validate);
    let faults = table.get(value);
    if (!table.has(value) || (faults === UNLISTED && !wantsVerdictOnly())) table.set(value, (faults = compute()));
    // The caller may add to the list.
    return faults && wantsVerdictOnly() ? UNLISTED : faults?.slice();
  };
  return grouping(recall, value, undefined);
}

/** For a receiver or a sender. A result without defaults does not serve a call that wants them. */
export function rememberValue(owner: unknown, value: unknown, fillDefaults: boolean, compute: () => unknown): unknown {
  if (!isRemembering()) return remembering(compute);
  const table = tableOf<unknown, { result: unknown; isFilled: boolean }>(owner);
  let known = table.get(value);
  if (!known || (fillDefaults && !known.isFilled)) {
    known = { result: compute(), isFilled: fillDefaults };
    table.set(value, known).set(known.result, known);
  }
  return known.result;
}
