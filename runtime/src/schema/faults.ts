/** How a check reports. While only a verdict is wanted, none of these allocates. */
import { TOO_LARGE } from "../validation/types.js";
import { Failure, type Key, type Result } from "./failure.js";
import { run } from "./run.js";

/** Stands for whatever is wrong while only a verdict is wanted. It is never changed. */
export const UNLISTED: Failure = /* @__PURE__ */ new Failure("is not valid");

export const fail = (message: string): Failure => (run.wantsVerdict ? UNLISTED : new Failure(message));

/** The fault of a value that is not what is `expected` ("a string"), or is not there at all. */
export function mismatch(value: unknown, expected: string): Failure {
  if (value === undefined) return fail("is required");
  const isHuge = typeof value === "bigint" || (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER);
  return fail(isHuge && /an integer|a number/.test(expected) ? TOO_LARGE : `must be ${expected}`);
}

/** Adds what was `found` under `key` to a failure that an earlier call has made. */
export function add(failure: Result, key: Key, found: Failure): Failure {
  return run.wantsVerdict ? UNLISTED : (failure ?? new Failure()).add(key, found);
}

/** Whether looking for more faults is of no use. */
export const isFull = (failure: Result): boolean =>
  failure !== undefined && (run.wantsVerdict || failure.count >= run.context.maxFaults);
