import type { Diagnostic } from "./diagnostic.js";

export type Position = Pick<Diagnostic, "line" | "column" | "excerpt" | "excerptStart">;

const WIDEST_EXCERPT = 160;

/** Turns offsets in a text into lines, columns and excerpts. */
export class Lines {
  readonly #text: string;
  readonly #ending: string;
  /** Those of the lines up to the furthest offset that was asked for, and of the next one. */
  readonly #starts = [0];
  #isWhole = false;

  constructor(text: string) {
    this.#text = text;
    this.#ending = text.includes("\n") ? "\n" : "\r";
  }

  positionOf(offset: number): Position {
    const starts = this.#starts;
    for (let last = starts.at(-1)!; last <= offset && !this.#isWhole;) {
      last = this.#text.indexOf(this.#ending, last) + 1;
      if (last === 0) this.#isWhole = true;
      else starts.push(last);
    }
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    const start = starts[low]!;
    const end = starts[low + 1] ?? this.#text.length;
    // A minified file is one line of many megabytes.
    const from = offset - start < WIDEST_EXCERPT - 40 ? start : offset - 40;
    return {
      line: low + 1,
      column: offset - start + 1,
      excerpt: this.#text.slice(from, Math.min(end, from + WIDEST_EXCERPT)).trimEnd(),
      ...(from > start && { excerptStart: from - start + 1 }),
    };
  }
}
