import type { Operation } from "../../load/document.js";
import type { Age, Spot, Versions } from "../finding.js";
import type { Calls } from "./calls.js";
import type { Inclusions } from "../schemas/inclusion.js";

/** One operation in its two versions. */
export interface Subject {
  operations: Record<Age, Operation>;
  paths: Record<Age, string>;
  versions: Versions;
  inclusions: Inclusions;
  /** Undefined for a webhook or a callback, whose requests the API sends and whose replies the client does. */
  calls: Calls | undefined;
}

export const inNew = (node: object, key?: string): Spot => ({ version: "new", node, key });
export const inOld = (node: object, key?: string): Spot => ({ version: "old", node, key });

/** The items of both lists, with those that have one key side by side. */
export function matched<Item>(
  old: readonly Item[],
  now: readonly Item[],
  keyOf: (item: Item, age: Age) => string,
): [old: Item | undefined, now: Item | undefined][] {
  const waiting = new Map<string, Item[]>();
  for (const item of now) if (!waiting.get(keyOf(item, "new"))?.push(item)) waiting.set(keyOf(item, "new"), [item]);
  const pairs = old.map((item): [Item, Item | undefined] => [item, waiting.get(keyOf(item, "old"))?.shift()]);
  return [...pairs, ...[...waiting.values()].flat().map((item): [undefined, Item] => [undefined, item])];
}
