import type { Limits } from "../../../http/limits.js";
import { refusalOf } from "../faults.js";

export type FieldPlace = "query" | "body";

/** Goes through a query or a form in one pass. Names and values are still escaped. */
export function forEachPair(
  text: string,
  limits: Limits,
  place: FieldPlace,
  visit: (name: string, value: string) => void,
): void {
  let count = 0;
  // Kept from pair to pair, or each name without a value would search the rest of the text.
  let equals = -1;
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = indexOrEnd(text, "&", start);
    if (end === start) continue;
    checkFieldCount(++count, limits, place);
    if (equals < start) equals = indexOrEnd(text, "=", start);
    visit(text.slice(start, Math.min(equals, end)), text.slice(equals + 1, end));
  }
}

export function checkFieldCount(count: number, limits: Limits, place: FieldPlace): void {
  if (count > limits.fields) throw refusalOf(place, `must not have more than the limit of ${limits.fields} fields`);
}

function indexOrEnd(text: string, character: string, start: number): number {
  const index = text.indexOf(character, start);
  return index < 0 ? text.length : index;
}
