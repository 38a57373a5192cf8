/** Chooses places that are free, as an existing project may use the usual ones for something else. */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { failure } from "../../diagnostics/diagnostic.js";
import { MANIFEST_NAME } from "../../output/manifest.js";

const DESCRIPTIONS = ["openapi", "swagger"].flatMap((stem) => [".yaml", ".yml", ".json"].map((end) => stem + end));
const ENTRY_POINTS = ["src/main.ts", "src/api-server.ts", "src/viewsmith-server.ts"];

function isFree(folder: string): boolean {
  return !existsSync(folder) || (statSync(folder).isDirectory() && readdirSync(folder).length === 0);
}

function mentions(file: string, pattern: RegExp): boolean {
  return existsSync(file) && statSync(file).isFile() && pattern.test(readFileSync(file, "utf8"));
}

function firstOf(cwd: string, names: readonly string[], isOurs: (path: string) => boolean, hint: string): string {
  const paths = names.map((name) => join(cwd, name));
  const found = paths.find(isOurs) ?? paths.find(isFree);
  if (found !== undefined) return found;
  throw failure({ code: "usage", message: `${names.join(", ")} are all in use.`, hint });
}

export function findDescription(cwd: string): string | undefined {
  return DESCRIPTIONS.map((name) => join(cwd, name)).find((file) => existsSync(file));
}

export function chooseOut(cwd: string): string {
  const isOurs = (folder: string): boolean => existsSync(join(folder, MANIFEST_NAME));
  return firstOf(cwd, ["src/api", "src/generated-api"], isOurs, "Name a folder with --out.");
}

export function chooseViews(cwd: string): string {
  const isOurs = (folder: string): boolean => mentions(join(folder, "index.ts"), /\bsatisfies Views\b/);
  return firstOf(cwd, ["src/views", "src/api-views"], isOurs, "Name a folder with --views.");
}

export function chooseEntryPoint(cwd: string): string {
  const isOurs = (file: string): boolean => mentions(file, /viewsmith\/runtime/) && mentions(file, /\bcreateApp\b/);
  return firstOf(cwd, ENTRY_POINTS, isOurs, "Move one of them away.");
}
