/** Tests of the `key` of a loop over an object's properties. */
import { type Code, code } from "../code/code.js";
import { literal } from "../code/escape.js";
import type { Site } from "./site.js";

export const KEY: Code = code`key`;
export const INDEX: Code = code`index`;
export const ITEM: Code = code`item`;

/** Property names are interned, so up to this many comparisons are quicker than a set. */
const FEW = 16;

/** Operands of an `or` that holds if the key is one of `names` or matches one of `patterns`. */
export function keyTests(names: readonly string[], patterns: readonly string[], site: Site): Code[] {
  return [
    ...(names.length <= FEW
      ? names.map((name) => code`key === ${literal(name)}`)
      : [code`${site.set("NAMES", names)}.has(key)`]),
    ...patterns.map((pattern) => code`${site.pattern(pattern)}.test(key)`),
  ];
}
