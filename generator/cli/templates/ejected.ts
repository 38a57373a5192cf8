/**
 * What each ejected template was copied from. The copies lie in a hidden folder beside the templates and are committed
 * with them, because the version that they came from is no longer installed when they are needed.
 */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { withLf } from "../../output/changes.js";

const originalFile = (folder: string, name: string): string => join(folder, ".ejected", `${name}.orig`);

export function readOriginal(folder: string, name: string): string | undefined {
  const file = originalFile(folder, name);
  return existsSync(file) ? withLf(readFileSync(file, "utf8")) : undefined;
}

export function recordOriginal(folder: string, name: string, source: string): void {
  const file = originalFile(folder, name);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, withLf(source));
}
