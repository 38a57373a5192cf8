/** The words for a path. */
import { withMarksSpelled } from "./settle-names.js";

const VARIABLE = /\{([^{}]*)\}/g;

/** `/orders/{orderId}` gives `orders by orderId`. */
export function pathWords(path: string): string {
  if (/^\/*$/.test(path)) return "root";
  return path.replace(VARIABLE, " by $1 ");
}

/** Keeps what `pathWords` drops, for paths that differ in nothing else: `/orders/` gives `orders slash`. */
export function exactPathWords(path: string): string {
  return pathWords(withMarksSpelled(path)).replace(/\/$/, " slash");
}

/** Lower for the plainer of two paths with the same words, which keeps the plain name. */
export function pathRank(path: string): number {
  const count = (pattern: RegExp): number => path.match(pattern)?.length ?? 0;
  return count(/-/g) + 2 * count(/[^-/{}a-z\d]|\/$/g);
}
