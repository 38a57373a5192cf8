import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { failure, ViewsmithError } from "../diagnostics/diagnostic.js";
import type { Config } from "./config.js";
import { locateError, locateMistake } from "./locate.js";
import { CONFIG_RULE } from "./option-rules.js";
import { displayPath } from "./paths.js";
import { isWorkspaceRoot } from "./project.js";
import type { Rule } from "./rules.js";

const ENDINGS = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs", ".json"];

export interface ConfigSearch {
  cwd: string;
  /** Told of each file that is read or looked for. */
  onFile?: ((path: string) => void) | undefined;
}

/** The named configuration file, or else the one in the working folder, if there is one. */
export function findConfig(named: string | undefined, { cwd, onFile }: ConfigSearch): string | undefined {
  if (named !== undefined) {
    const file = resolve(cwd, named);
    onFile?.(file);
    if (existsSync(file) && statSync(file).isFile() && ENDINGS.includes(extname(file))) return file;
    const cause = existsSync(file) ? `must be a file that ends in one of ${ENDINGS.join(", ")}` : "does not exist";
    throw failure({ code: "config-not-found", message: `The configuration ${named} ${cause}.` });
  }
  const candidates = ENDINGS.map((ending) => join(cwd, `viewsmith.config${ending}`));
  for (const file of candidates) onFile?.(file);
  const found = candidates.filter((file) => existsSync(file));
  if (found.length < 2) return found[0];
  throw failure({
    code: "several-configs",
    message: `There are several configurations: ${found.map((file) => displayPath(cwd, file)).join(", ")}.`,
    hint: "Remove all but one, or choose one with --config.",
  });
}

/** The nearest one in the working folder or above it, as far up as the root of the repository or the workspace. */
export function findConfigAbove({ cwd, onFile }: ConfigSearch): string | undefined {
  const parent = dirname(cwd);
  const isTop = parent === cwd || existsSync(join(cwd, ".git")) || isWorkspaceRoot(cwd) || isCommonGround(parent);
  return findConfig(undefined, { cwd, onFile }) ?? (isTop ? undefined : findConfigAbove({ cwd: parent, onFile }));
}

/** A configuration is code, and any user may leave one in a folder with the sticky bit, such as /tmp. */
function isCommonGround(folder: string): boolean {
  return (statSync(folder).mode & 0o1000) !== 0;
}

/** Runs the file afresh, and checks what it gives. */
export async function loadConfig(
  file: string,
  { cwd, onFile }: ConfigSearch,
  rule: Rule = CONFIG_RULE,
): Promise<Config> {
  const source = { file, cwd, text: readFileSync(file, "utf8").replace(/^\ufeff/, "") };
  let config: unknown;
  try {
    if (extname(file) === ".json") config = JSON.parse(source.text);
    else config = await (await import("./import-config.js")).importConfig(file, onFile);
  } catch (error) {
    throw new ViewsmithError([locateError(error, source)]);
  }
  if (config === undefined) {
    throw failure({
      code: "invalid-config",
      file: displayPath(cwd, file),
      message: "The configuration has no default export.",
      hint: 'Write: export default defineConfig({ spec: "openapi.yaml", out: "src/api" });',
    });
  }
  const mistakes = rule(config, []);
  if (mistakes.length > 0) throw new ViewsmithError(mistakes.map((mistake) => locateMistake(mistake, source)));
  return config as Config;
}
