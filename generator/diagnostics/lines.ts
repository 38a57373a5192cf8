import type { Diagnostic } from "./diagnostic.js";

export type Position = Pick<Diagnostic, "line" | "column" | "excerpt" | "excerptStart">;

const WIDEST_EXCERPT = 160;

/** Turns offsets in a text into lines, columns and excerpts. */
export class Lines {
  readonly #text: string;
  readonly #starts = [0];

  constructor(text: string) {
    this.#text = text;
    const ending = text.includes("\n") ? "\n" : "\r";
    for (let at = text.indexOf(ending); at >= 0; at = text.indexOf(ending, at + 1)) this.#starts.push(at + 1);
  }

  positionOf(offset: number): Position {
    const starts = this.#starts;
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
