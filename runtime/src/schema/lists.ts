/** `contains` and `uniqueItems`. */
import { indexOfRepeat } from "../validation/equality.js";
import { checkCount, matches } from "./check.js";
import { add, fail } from "./faults.js";
import { nodeOf, ruled } from "./node.js";
import { tableOf } from "./run.js";
import { type Schema } from "./schema.js";

export const contains = (
  item: Schema,
  { min = 1, max }: { readonly min?: number; readonly max?: number } = {},
): Schema =>
  ruled(() => ({
    check(value) {
      if (!Array.isArray(value)) return undefined;
      const count = value.filter((each) => matches(nodeOf(item), each)).length;
      return checkCount(undefined, count, min, max, "matching item");
    },
  }));

export const uniqueItems = (): Schema =>
  ruled(() => ({
    isFlat: true,
    check(value) {
      const index = Array.isArray(value) ? indexOfRepeat(value, () => tableOf(indexOfRepeat)) : -1;
      return index < 0 ? undefined : add(undefined, index, fail("must not repeat an earlier item"));
    },
  }));
