import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export interface PackageJson {
  type?: string;
  workspaces?: unknown;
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

/** Whether the folder is the root of a workspace of npm, pnpm, Yarn or Bun. */
export function isWorkspaceRoot(folder: string): boolean {
  if (existsSync(join(folder, "pnpm-workspace.yaml"))) return true;
  try {
    return readPackageJson(join(folder, "package.json")).workspaces !== undefined;
  } catch {
    return false;
  }
}

/** The root of the workspace that holds the folder, within its repository. Without one, the folder itself. */
export function workspaceOf(folder: string): string {
  for (let current = folder; ; current = dirname(current)) {
    if (isWorkspaceRoot(current)) return current;
    if (dirname(current) === current || existsSync(join(current, ".git"))) return folder;
  }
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
