import type { ExcludedPath, PathItem } from "../document.js";
import { compareText } from "../raw.js";

const ANY = "{}";

/**
 * The operations that filters left out, and whose requests a remaining path would otherwise take. The others
 * match no route anyway, and listing them would tie the output to parts of the description that it does not serve.
 */
export function contestedPaths(declared: readonly ExcludedPath[], kept: readonly PathItem[]): ExcludedPath[] {
  const served = methodsByRoute(
    kept.map(({ path, operations }) => ({ path, methods: operations.map(({ method }) => method) })),
  );
  const servedRoutes = [...served.keys()].map((route) => route.split("/"));
  const contested: ExcludedPath[] = [];
  for (const [route, { path, methods }] of methodsByRoute(declared)) {
    const ours = served.get(route)?.methods;
    if (methods.has("GET") && !ours?.has("GET")) methods.add("HEAD");
    const theirs = [...methods].filter((method) => !ours?.has(method)).sort(compareText);
    const isContested = ours ? theirs.length > 0 : servedRoutes.some((served) => captures(served, route.split("/")));
    if (isContested) contested.push({ path, methods: theirs });
  }
  return contested;
}

/** Paths that differ only in a variable's name or a suffix are one route. */
function methodsByRoute(items: readonly ExcludedPath[]): Map<string, { path: string; methods: Set<string> }> {
  const routes = new Map<string, { path: string; methods: Set<string> }>();
  for (const item of items.toSorted((a, b) => compareText(a.path, b.path))) {
    const path = item.path.replace(/[?#].*/s, "");
    const route = path.replace(/\{[^{}]*\}/g, ANY);
    if (!routes.has(route)) routes.set(route, { path, methods: new Set() });
    for (const method of item.methods) routes.get(route)!.methods.add(method);
  }
  return routes;
}

/** Whether `served` could take a request that the whole description gives to `route`. Both are lists of segments. */
function captures(served: readonly string[], route: readonly string[]): boolean {
  const [ours, theirs] = [served, route].map((segments) => (segments.at(-1) ? segments : segments.slice(0, -1)));
  const mayMeet = (segment: string, index: number): boolean =>
    segment === theirs![index] || segment.includes(ANY) || theirs![index]!.includes(ANY);
  if (ours!.length !== theirs!.length || !ours!.every(mayMeet)) return false;
  // A request with or without the last slash is redirected.
  if (served.length !== route.length) return true;
  // At the first difference a literal wins, with or without the filter.
  return served.find((segment, index) => segment !== route[index])!.includes(ANY);
}
