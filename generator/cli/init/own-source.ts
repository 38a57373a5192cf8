import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { displayPath } from "../../config/paths.js";
import { PACKAGE_ROOT, readPackageJson } from "../../config/project.js";

/**
 * Where a project in `cwd` can install this very viewsmith from: what `npx` or another project fetched, or else this
 * folder. A bare name would leave it to a registry what is installed.
 */
export function ownSource(cwd: string, root: string = PACKAGE_ROOT): string {
  const owner = dirname(dirname(root));
  const manifest = join(owner, "package.json");
  if (basename(dirname(root)) === "node_modules" && existsSync(manifest)) {
    const { dependencies, devDependencies } = readPackageJson(manifest);
    const source = dependencies?.["viewsmith"] ?? devDependencies?.["viewsmith"] ?? "";
    if (source.startsWith("file:")) return `file:${displayPath(cwd, resolve(owner, source.slice("file:".length)))}`;
    if (/^(git\+|git:|https?:|github:|gitlab:|bitbucket:)/.test(source)) return source;
  }
  return `file:${displayPath(cwd, root)}`;
}
