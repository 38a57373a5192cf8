export interface PageQuery {
  cursor?: number;
  limit: number;
}

export interface Page<Item> {
  items: Item[];
  next: number | null;
}

/** Takes up to `limit + 1` items: the extra one shows that another page follows. */
export function pageOf<Item extends { id: number }>(found: Item[], limit: number): Page<Item> {
  const items = found.slice(0, limit);
  return { items, next: found.length > limit ? items.at(-1)!.id : null };
}
