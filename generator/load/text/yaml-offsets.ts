import type { EventType, State } from "js-yaml";
import { isContainer, own } from "../raw.js";
import { plainValue } from "./spellings.js";

const BLANKS = /(?:\s|#.*)*/y;

/**
 * Finds places in YAML, from what it heard while the text was parsed. Nodes are numbered in the order in which they
 * end, and kept in flat lists: a large description has a million, and few are ever asked for.
 */
export class YamlOffsets {
  readonly #text: string;
  readonly #values: unknown[] = [];
  /** Where the parser began each node, which may be before blanks and comments. */
  readonly #starts: number[] = [];
  /** The lowest number among each node and those within it. */
  readonly #firsts: number[] = [];
  /** The start and the first of each node that has not ended. */
  readonly #open: number[] = [];
  /** The node that spells out each container, so that an alias leads to its anchor. */
  #nodes: Map<unknown, number> | undefined;
  readonly #members = new Map<unknown, Map<string, number>>();

  constructor(text: string) {
    this.#text = text;
  }

  readonly listener = (event: EventType, state: State): void => {
    if (event === "open") {
      this.#open.push(state.position, this.#values.length);
    } else {
      this.#firsts.push(this.#open.pop()!);
      this.#starts.push(this.#open.pop()!);
      this.#values.push(state.result);
    }
  };

  offsetOf(path: readonly string[]): number {
    const root = this.#between(0, this.#values.length).find((node) => this.#values[node] !== null) ?? 0;
    let value = this.#values[root];
    let offset = this.#starts[root] ?? 0;
    for (const key of path) {
      offset = this.#membersOf(value).get(key) ?? offset;
      value = own(value, key);
    }
    BLANKS.lastIndex = offset;
    BLANKS.test(this.#text);
    return BLANKS.lastIndex;
  }

  /** The outermost nodes from `first` up to `end`. */
  #between(first: number, end: number): number[] {
    const nodes: number[] = [];
    for (let node = end - 1; node >= first; node = this.#firsts[node]! - 1) nodes.push(node);
    return nodes.reverse();
  }

  #childrenOf(container: unknown): { start: number; value: unknown }[] {
    if (!this.#nodes) {
      this.#nodes = new Map();
      for (let node = this.#values.length - 1; node >= 0; node--)
        if (isContainer(this.#values[node])) this.#nodes.set(this.#values[node], node);
    }
    const node = this.#nodes.get(container);
    const children = node === undefined ? [] : this.#between(this.#firsts[node]!, node);
    return children.map((child) => ({ start: this.#starts[child]!, value: this.#values[child] }));
  }

  #membersOf(container: unknown): Map<string, number> {
    let members = this.#members.get(container);
    if (members) return members;
    members = new Map();
    this.#members.set(container, members);
    const children = this.#childrenOf(container);
    // An empty item or value may have no node, so nodes are matched with the values that they gave.
    const gave = (child: number, value: unknown): boolean =>
      child < children.length &&
      (Object.is(plainValue(children[child]!.value), value) || (typeof value === "string" && textOf(child) === value));
    const textOf = (child: number): string =>
      isContainer(plainValue(children[child]!.value)) ? "" : String(children[child]!.value);
    if (Array.isArray(container)) {
      let next = 0;
      for (const [index, item] of container.entries())
        if (gave(next, item)) members.set(String(index), children[next++]!.start);
      return members;
    }
    for (let index = 0; index < children.length; index++) {
      const key = textOf(index);
      if (key === "<<" && own(container, key) === undefined) {
        for (const merged of [children[++index]?.value].flat()) {
          for (const [name, offset] of this.#membersOf(merged)) if (!members.has(name)) members.set(name, offset);
        }
      } else {
        members.set(key, children[index]!.start);
        if (gave(index + 1, own(container, key))) index++;
      }
    }
    return members;
  }
}
