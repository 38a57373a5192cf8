import { LONG_POINTER } from "../../../validation/fault-groups.js";
import { grouping } from "../../../validation/calls.js";
import { TOO_LARGE } from "../../../validation/types.js";
import {
  type Fault,
  type Faults,
  findFaults,
  type ValidationContext,
  type Validator,
} from "../../../validation/validator.js";
import type { Outcome } from "../../bodies/json.js";
import { INEXACT, OVERFLOWS } from "../faults.js";

type Container = Record<string, unknown>;

/** Each number costs as much as it is deep, so any after this many stay refused. */
export const MAX_ROUNDED = 10_000;

/**
 * Takes each faulted integer beyond 2^53 as the nearest double, where the schema gives it a type. `integer` then still
 * refuses it, and `number` does not. Those places are the ones in which the validator refuses NaN.
 * `byValidator` tells that the faults are the validator's, which refuses the bigints of exact JSON there.
 * Gives the faults that are left, or if there are none, those of validating the value.
 */
export function roundWhereTyped(
  value: unknown,
  faults: Fault[],
  validate: Validator,
  context: ValidationContext,
  byValidator?: boolean,
): Outcome {
  const root: Container = { "": value };
  const allFaults = (): Fault[] =>
    grouping(validate, root[""], { ...context, maxFaults: MAX_ROUNDED })?.filter(
      ({ pointer }) => pointer.length <= LONG_POINTER,
    ) ?? [];
  const placeOf = ({
    pointer,
    message,
  }: Fault): { holder: Container; key: string; pointer: string; number: unknown }[] => {
    if (pointer.length > LONG_POINTER || !message.startsWith(byValidator ? TOO_LARGE : INEXACT)) return [];
    const keys = keysOf(pointer);
    const key = keys.pop()!;
    const holder = keys.reduce((outer, name) => outer?.[name] as Container, root);
    return typeof holder?.[key] === (byValidator ? "bigint" : "number")
      ? [{ holder, key, pointer, number: holder[key] }]
      : [];
  };
  let places = faults.slice(0, MAX_ROUNDED).flatMap(placeOf);
  if (places.length === 0) return { value, faults };
  if (byValidator) places = allFaults().flatMap(placeOf);

  for (const { holder, key } of places) holder[key] = NaN;
  const typed = new Set(allFaults().map(({ pointer }) => pointer));
  const rounded = new Set<string>();
  for (const { holder, key, pointer, number } of places) {
    holder[key] = typed.has(pointer) && rounded.add(pointer) ? Number(number) : number;
  }
  const left: Faults = byValidator ? [] : faults.filter(({ pointer }) => !rounded.has(pointer));
  return { value: root[""], faults: left[0] ? left : findFaults(validate, root[""], context) };
}

/** The first is always empty. */
const keysOf = (pointer: string): string[] =>
  pointer.split("/").map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));

/** A long pointer ends the list of faults, so there may be more after it. */
export const isLargeNumber = ({ pointer, message }: Fault, index: number): boolean =>
  index < MAX_ROUNDED && pointer.length <= LONG_POINTER && (message === INEXACT || message === OVERFLOWS);

/** Whether a value has anything at a pointer. */
export function holds(value: unknown, pointer: string): boolean {
  const inner = (holder: unknown, key: string): unknown => (holder as Container | undefined)?.[key];
  return keysOf(pointer).reduce(inner, { "": value }) !== undefined;
}
