import type { Node } from "./node.js";

/** Enough for any real description. A client can choose among branches in far more ways, and must not fill our memory. */
const MOST_PER_NODE = 256;

/** What is worked out for a combination of schemas. Nothing that lasts may refer to one that is not kept. */
export interface Combination {
  isKept: boolean;
}

/** Keeps combinations by their key, for as long as the first node in them lives. */
export class Cache<Value extends Combination> {
  readonly #tables = new WeakMap<Node, Map<string, Value>>();

  get(owner: Node, key: string, make: () => Value): Value {
    let table = this.#tables.get(owner);
    if (!table) this.#tables.set(owner, (table = new Map()));
    let value = table.get(key);
    if (!value) {
      value = make();
      value.isKept = table.size < MOST_PER_NODE;
      if (value.isKept) table.set(key, value);
    }
    return value;
  }
}
