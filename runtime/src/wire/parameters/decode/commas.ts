import type { Faults } from "../../../validation/validator.js";

/** Enough to meet an enum's value with a comma, and few enough that a long list is not validated many times over. */
const PAIRS_TRIED = 32;

/**
 * Splits a list's items at their commas, if no valid item can hold one; else undefined. Only the validator knows, so it
 * is asked about the text as sent, about neighbouring pieces with their comma, and about a piece that ends in a comma
 * in place of its last character, which a limit on length alone would accept. `check` validates a list at `pointer`.
 */
export function splitAtCommas(
  list: unknown,
  check: (list: string[]) => Faults,
  pointer: string = "",
): string[] | undefined {
  if (!Array.isArray(list) || !list.every((item) => typeof item === "string")) return undefined;
  const joined = list.find((item) => item.includes(","));
  if (!joined) return undefined;
  const pieces = joined.split(",", PAIRS_TRIED);
  const pairs = pieces.slice(1).map((piece, index) => `${pieces[index]},${piece}`);
  const isRefused = (item: string): boolean | undefined =>
    check([item])?.some((fault) => fault.pointer === `${pointer}/0`);
  return [joined, `${pieces[0]!.slice(0, -1)},`, ...pairs].every(isRefused) ? list.join().split(",") : undefined;
}

/** Where a style repeats the name in place of a separator, clients still join the items in one field. */
export function mayBeJoined(sent: unknown, separator: string | undefined): boolean {
  return separator ? separator === "," : typeof sent === "string";
}
