import type { NumberForm } from "../schema/form.js";

/** Enough to get from a multiple of one step to a multiple of another, in all but contrived schemas. */
const STEPS = 24;

/** Numbers that may meet a schema, those nearest to `nth + 1` first. The caller checks them. */
export function* numbersFor(form: NumberForm, nth: number): Iterable<number> {
  const { isInteger, multipleOf: factors } = form;
  const low = Math.max(form.minimum ?? -Infinity, form.exclusiveMinimum ?? -Infinity);
  const high = Math.min(form.maximum ?? Infinity, form.exclusiveMaximum ?? Infinity);
  const product = factors.reduce((result, factor) => result * factor, 1);
  const start = Math.min(Math.max(1, low), high);

  for (const step of new Set([...factors, product, 1])) {
    const first = Math.ceil(start / step);
    const direction = (first + nth) * step > high ? -1 : 1;
    for (let distance = 0; distance < STEPS; distance++) {
      for (const offset of new Set([distance, -distance])) {
        const value = tidy((first + direction * (nth + offset)) * step);
        if (value >= low && value <= high && (!isInteger || Number.isInteger(value))) yield value;
      }
    }
  }
  const between = low + (high - low) / (nth + 2);
  if (!isInteger && Number.isFinite(between)) yield* [tidy(between), between];
}

/** 3 × 0.1 is 0.3, and never -0. */
const tidy = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(15))) + 0;
