/** A description as its author wrote it. The model leaves out what generated code does not need, but a client may. */
import { compareText, isContainer, isObject, own, type RawObject } from "../../load/raw.js";
import type { Loaded } from "../../schema/load-description.js";

/** The warnings that say that a key was not understood, or is not enforced. */
const SKIPPING = [
  "unknown-field",
  "unknown-keyword",
  "invalid-keyword",
  "invalid-pattern",
  "invalid-schema",
  "unenforced-keyword",
];
const PROSE: ReadonlySet<string> = new Set(["description", "summary", "title"]);

export class Written {
  readonly root: RawObject;
  readonly isSwagger: boolean;
  /** That of the first server, which the comparison may have replaced by another's. */
  readonly basePath: string;
  readonly #loaded: Loaded;
  readonly #warned: ReadonlyMap<object, ReadonlyMap<string, string>>;

  constructor(loaded: Loaded) {
    this.#loaded = loaded;
    this.#warned = loaded.reporter.warnedKeys(SKIPPING);
    this.root = this.of(loaded.description);
    this.isSwagger = this.root["swagger"] !== undefined;
    this.basePath = loaded.description.basePath;
  }

  /** What an object of the model was read from. Empty if it was made up. */
  of(node: object | undefined): RawObject {
    return ((node && this.#loaded.reporter.originOf(node)) ?? {}) as RawObject;
  }

  /** The key under which a value of the model was written. */
  keyOf(node: object, field: string): string | undefined {
    return this.#loaded.reporter.originOfKey(node, field)?.key;
  }

  /** Notes that `made` is to be shown at the place of `node`. */
  derive<Made extends object>(made: Made, node: object): Made {
    return this.#loaded.reporter.derive(made, this.#loaded.reporter.originOf(node) ?? node);
  }

  /** With references followed. */
  at(holder: unknown, key: string): unknown {
    return this.#loaded.references.peek(own(holder, key));
  }

  entriesAt(holder: unknown, key: string): [string, unknown][] {
    const map = this.at(holder, key);
    return isContainer(map) ? Object.keys(map).map((name) => [name, this.at(map, name)]) : [];
  }

  /** The keys that the loader warned of, with this code or with any that says that it skipped them. */
  skippedKeys(node: RawObject, code?: string): string[] {
    return [...(this.#warned.get(node) ?? [])].flatMap(([key, one]) => (code === undefined || one === code ? key : []));
  }

  /** Equal for values that differ only in prose, in the order of keys, or in where their references lead through. */
  textOf(value: unknown): string {
    if (!isContainer(value)) return JSON.stringify(value);
    const numbers = new Map<unknown, number>([[value, 0]]);
    const rows: unknown[] = [];
    for (const node of numbers.keys()) {
      const keys = isObject(node) ? Object.keys(node).sort(compareText) : Object.keys(node as object);
      const row = keys.flatMap((key) => {
        const member = this.at(node, key);
        if (!isContainer(member)) return typeof member === "string" && PROSE.has(key) ? [] : [[key, member]];
        if (!numbers.has(member)) numbers.set(member, numbers.size);
        return [[key, [numbers.get(member)]]];
      });
      rows.push(row);
    }
    return JSON.stringify(rows);
  }
}
