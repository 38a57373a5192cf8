/** Which parts of a model are as they were in an earlier one, together with all that they refer to. */
import type { SchemaObject } from "../load/document.js";
import type { ApiModel } from "./model.js";

/** What a module's code may depend on besides its own part of the model. It holds no file and no form. */
export interface Definitions {
  /** By id: the definition, its names, and whether a reply leads to it. */
  facts: ReadonlyMap<string, object>;
  repeated: ApiModel["context"]["repeated"];
}

/** Each object of an earlier part, with the one that has taken its place. */
export type Successors = ReadonlyMap<object, object>;

export function definitionsOf({ names, context: { definitions, replied, repeated } }: ApiModel): Definitions {
  const facts = new Map<string, object>();
  for (const [id, definition] of definitions) facts.set(id, [definition, names.get(id), replied?.has(id)]);
  return { facts, repeated };
}

export class Sameness {
  readonly #before: Definitions;
  readonly #now: Definitions;
  /** The ids of the definitions that are new or differ, or that lead to such a one. */
  readonly #changed = new Set<string>();

  constructor(before: Definitions, now: Definitions) {
    this.#before = before;
    this.#now = now;
    const users = new Map<string, string[]>();
    for (const [id, facts] of now.facts) {
      const references = new Set<string>();
      if (!this.#pair(before.facts.get(id), facts, references)) this.#changed.add(id);
      for (const target of references) if (!users.get(target)?.push(id)) users.set(target, [id]);
    }
    for (const id of this.#changed) for (const user of users.get(id) ?? []) this.#changed.add(user);
  }

  hasDefinition(id: string): boolean {
    return !this.#changed.has(id);
  }

  /** Undefined unless the two parts are the same. */
  match(before: object, now: object): Successors | undefined {
    const references = new Set<string>();
    const successors = this.#pair(before, now, references);
    return [...references].some((id) => this.#changed.has(id)) ? undefined : successors;
  }

  /**
   * Stricter than deep equality, as code follows the order of keys, and is written once for an object that stands in
   * several places. `references` gains each `$ref` on the way; one in an example does no harm.
   */
  #pair(before: unknown, now: unknown, references: Set<string>): Successors | undefined {
    const successors = new Map<object, object>();
    const taken = new Set<object>();
    const isSame = (old: unknown, next: unknown): boolean => {
      if (typeof old !== "object" || typeof next !== "object" || !old || !next) return Object.is(old, next);
      if (Array.isArray(old) || Array.isArray(next)) {
        if (!Array.isArray(old) || !Array.isArray(next) || old.length !== next.length) return false;
        return old.every((item, index) => isSame(item, next[index]));
      }
      const known = successors.get(old);
      if (known || taken.has(next)) return known === next;
      successors.set(old, next);
      taken.add(next);

      const { $ref, properties } = next as SchemaObject;
      if (typeof $ref === "string") references.add($ref);
      if (properties && !isSame(this.#before.repeated?.get(old), this.#now.repeated?.get(next))) return false;
      const keys = Object.keys(next);
      let index = 0;
      for (const key in old) {
        if (key !== keys[index++] || !isSame(old[key as never], next[key as never])) return false;
      }
      return index === keys.length;
    };
    return isSame(before, now) ? successors : undefined;
  }
}
