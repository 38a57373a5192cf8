import { loadAll, type LoadOptions } from "js-yaml";
import { isContainer, own } from "../raw.js";

interface ParsedNode {
  /** Where the parser began, which may be before blanks and comments. */
  start: number;
  value: unknown;
  children: ParsedNode[];
}

const BLANKS = /(?:\s|#.*)*/y;

/** Finds places in valid YAML by parsing it once more and noting where each node begins. */
export class YamlOffsets {
  readonly #text: string;
  readonly #root: ParsedNode | undefined;
  /** The node that spells out each container, so that an alias leads to its anchor. */
  readonly #spelled = new Map<unknown, ParsedNode>();
  readonly #members = new Map<unknown, Map<string, number>>();

  constructor(text: string, options: LoadOptions) {
    this.#text = text;
    const top: ParsedNode = { start: 0, value: undefined, children: [] };
    const open = [top];
    loadAll(text, null, {
      ...options,
      listener: (event, state) => {
        if (event === "open") {
          open.push({ start: state.position, value: undefined, children: [] });
          return;
        }
        const node = open.pop()!;
        node.value = state.result;
        if (isContainer(node.value) && !this.#spelled.has(node.value)) this.#spelled.set(node.value, node);
        open.at(-1)!.children.push(node);
      },
    });
    this.#root = top.children.find(({ value }) => value !== null);
  }

  offsetOf(path: readonly string[]): number {
    let value = this.#root?.value;
    let offset = this.#root?.start ?? 0;
    for (const key of path) {
      offset = this.#membersOf(value).get(key) ?? offset;
      value = own(value, key);
    }
    BLANKS.lastIndex = offset;
    BLANKS.test(this.#text);
    return BLANKS.lastIndex;
  }

  #membersOf(container: unknown): Map<string, number> {
    let members = this.#members.get(container);
    if (members) return members;
    members = new Map();
    this.#members.set(container, members);
    const children = this.#spelled.get(container)?.children ?? [];
    // An empty item or value may have no node, so nodes are matched with the values that they gave.
    if (Array.isArray(container)) {
      let next = 0;
      for (const [index, item] of container.entries()) {
        const child = children[next];
        if (child && Object.is(child.value, item)) members.set(String(index), children[next++]!.start);
      }
      return members;
    }
    for (let index = 0; index < children.length; index++) {
      const { start, value } = children[index]!;
      const key = isContainer(value) ? "" : String(value);
      const following = children[index + 1]?.value;
      if (key === "<<" && own(container, key) === undefined) {
        for (const merged of [following].flat()) {
          for (const [name, offset] of this.#membersOf(merged)) if (!members.has(name)) members.set(name, offset);
        }
        index++;
      } else {
        members.set(key, start);
        if (Object.is(following, own(container, key))) index++;
      }
    }
    return members;
  }
}
