import { isAbsolute, relative, resolve, sep } from "node:path";

export const STDIN = "-";

export function isUrl(source: string): boolean {
  return /^https?:\/\//i.test(source);
}

/** Makes the path of a description or overlay absolute. Standard input and URLs stay as they are. */
export function resolveSource(folder: string, source: string): string {
  return source === STDIN || isUrl(source) ? source : resolve(folder, source);
}

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Whether it lies in an installed package, which the next install replaces. */
export function isInstalled(path: string): boolean {
  return path.split(sep).includes("node_modules");
}

/** A path as messages show it: relative, with forward slashes. */
export function displayPath(cwd: string, path: string): string {
  if (path === STDIN) return "standard input";
  return isUrl(path) ? path : relative(cwd, resolve(cwd, path)).replaceAll(sep, "/") || ".";
}

/** The specifier by which a module in the folder `from` imports `to`. */
export function importPath(from: string, to: string): string {
  const way = relative(from, to).replaceAll(sep, "/");
  return way === ".." || way.startsWith("../") ? way : `./${way}`;
}
