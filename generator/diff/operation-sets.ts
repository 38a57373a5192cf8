import { compareText } from "../model/settle-names.js";

/** Some operations, as one bit for each. Thousands of changes may each reach thousands of them. */
export type OperationSet = bigint;

export type Reaching<Item> = readonly [operations: OperationSet, item: Item];

export class OperationSets {
  readonly #names: string[];
  readonly #places: Map<string, number>;
  readonly #lists = new Map<string, string[]>();

  constructor(names: Iterable<string>) {
    this.#names = [...new Set(names)].sort(compareText);
    this.#places = new Map(this.#names.map((name, index) => [name, index]));
  }

  of(name: string | undefined): OperationSet {
    return name === undefined ? 0n : 1n << BigInt(this.#places.get(name)!);
  }

  /** In order. Equal sets share one list. */
  namesIn(set: OperationSet): string[] {
    const digits = set.toString(16);
    let names = this.#lists.get(digits);
    if (names) return names;
    names = [];
    const bits = set.toString(2);
    for (let at = bits.lastIndexOf("1"); at >= 0; at = at === 0 ? -1 : bits.lastIndexOf("1", at - 1))
      names.push(this.#names[bits.length - 1 - at]!);
    this.#lists.set(digits, names);
    return names;
  }
}
