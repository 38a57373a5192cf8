import type { Json } from "../../load/document.js";
import type { Form } from "../../schema/form.js";
import { formOfItem } from "../../schema/members.js";
import { formOf } from "../../schema/normal-form.js";
import { areDisjoint } from "./disjoint.js";
import { type Comparer, type Pair, sentValues, variedValues } from "./pair.js";
import { havingItem, take } from "./samples.js";
import { breaching, compareCounts } from "./scalars.js";
import { demands, ruleChanged } from "./wording.js";

const MAX_REPEATED = 256;

function mostItemsOf({ array: { prefixItems, items, maxItems } }: Form): number {
  const end = [...prefixItems, items].findIndex((item) => item?.kinds.length === 0);
  return Math.min(maxItems, end < 0 ? Infinity : end);
}

export function compareArrays(pair: Pair, comparer: Comparer, isPart: boolean): void {
  const { sent, taken } = pair;
  const most = mostItemsOf(sent);
  const least = Math.max(sent.array.minItems, ...sent.array.contains.map(({ min }) => min));
  compareCounts(pair, "array", [least, most], comparer);

  const prefixLength = Math.max(sent.array.prefixItems.length, taken.array.prefixItems.length);
  const items = Array.from(
    { length: Math.min(most, prefixLength + 1) },
    (_, index) => formOfItem(sent, index) ?? formOf(true, comparer.sending.context),
  );
  items.forEach((item, index) => {
    const other = formOfItem(taken, index) ?? formOf(true, comparer.taking.context);
    pair.edges.push({
      to: comparer.pairOf(item, other, undefined, isPart),
      step: index < prefixLength ? { keyword: "prefixItems", label: `[${index}]` } : { keyword: "items", label: "[]" },
      wrap: (value) => take(sentValues(comparer, sent, havingItem(index, value)), 1),
    });
  });

  if (taken.array.uniqueItems && !sent.array.uniqueItems && most > 1) {
    pair.gaps.push({
      code: "constraint-changed",
      keyword: "uniqueItems",
      fact: demands(comparer, "needs unique items"),
      *values() {
        yield* repeating(sentValues(comparer, items.at(-1)!, true), Math.max(2, least));
        yield* breaching(pair, "array", { minItems: 2 }, comparer);
      },
    });
  }

  for (const { form, min, max } of taken.array.contains) {
    const hasEnough =
      min === 0 ||
      sent.array.contains.some((one) => one.min >= min && comparer.isWithin(one.form, form)) ||
      (least >= min && items.every((item) => comparer.isWithin(item, form)));
    const hasFewEnough =
      most <= max ||
      sent.array.contains.some((one) => one.max <= max && comparer.covers(one.form, form)) ||
      items.every((item) => areDisjoint(item, form, comparer));
    if (hasEnough && hasFewEnough) continue;
    pair.gaps.push({
      ...ruleChanged(comparer, "contains", sent.array.contains.length > 0),
      *values() {
        yield* variedValues(comparer, sent, "array");
        if (hasFewEnough) return;
        yield* repeating(comparer.taking.samples.some(form, comparer.direction), max + 1);
        for (const item of items) yield* repeating(sentValues(comparer, item, true), max + 1);
        yield* sentValues(comparer, sent, { type: ["array"], minItems: max + 1 });
      },
    });
  }
}

function* repeating(values: Iterable<Json>, length: number): Iterable<Json> {
  if (length > MAX_REPEATED) return;
  for (const value of values) yield Array<Json>(length).fill(value);
}
