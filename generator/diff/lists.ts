import type { Age } from "./finding.js";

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

/** In the order of each group's first item. */
export function groupedBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}
