/** Some descriptions tell operations on one path apart by a suffix such as `?uploads&part=1`. */
import type { Operation } from "../../operation.js";
import { queryValues } from "../syntax/lookup.js";

/** The names in an operation's suffix. */
export function suffixOf({ path }: Operation): string[] {
  return [...new URLSearchParams(/\?[^#]*/.exec(path)?.[0]).keys()];
}

/** How many pairs of a path's suffix the query has; -1 unless it has them all. */
export function suffixScore(path: string, queryText: string): number {
  if (!/[?#]/.test(path)) return 0;
  const suffix = new URLSearchParams(/^[^#]*?\?([^#]*)/.exec(path)?.[1]);
  const pairs = [...suffix].filter((pair) => !pair.join().includes("{"));
  const isMet = pairs.every(([name, value]) => queryValues(queryText, name).some((sent) => !value || sent === value));
  return isMet && pairs.length > 0 ? pairs.length : -1;
}
