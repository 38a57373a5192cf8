import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export interface PackageJson {
  type?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

const RUNTIME_PACKAGE = "@viewsmith/runtime";
const BUNDLED_RUNTIME = "viewsmith/runtime";

/** The root of this installation of viewsmith, from the sources and from `dist` alike. */
export const PACKAGE_ROOT: string = join(__dirname, "..", "..");

export function ownVersion(): string {
  return (JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")) as { version: string }).version;
}

/** The first file of that name in `folder` or above it. The folder need not exist. */
export function findUpwards(folder: string, name: string): string | undefined {
  for (let current = folder; ; current = dirname(current)) {
    if (existsSync(join(current, name))) return join(current, name);
    if (dirname(current) === current) return undefined;
  }
}

/** Throws a SyntaxError for a file that is not JSON. */
export function readPackageJson(file: string): PackageJson {
  const content: unknown = JSON.parse(readFileSync(file, "utf8").replace(/^\ufeff/, ""));
  return typeof content === "object" && content !== null ? content : {};
}

export function listsPackage(manifest: PackageJson, name: string): boolean {
  const { dependencies, devDependencies, peerDependencies, optionalDependencies } = manifest;
  return [dependencies, devDependencies, peerDependencies, optionalDependencies].some(
    (list) => list?.[name] !== undefined,
  );
}

/** An install from a git URL brings only the root package, which holds a copy of the runtime. */
export function runtimeOf(manifest: PackageJson | undefined): string {
  return manifest && listsPackage(manifest, RUNTIME_PACKAGE) ? RUNTIME_PACKAGE : BUNDLED_RUNTIME;
}
