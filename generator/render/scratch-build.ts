import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { compileFunction } from "node:vm";
import { build } from "esbuild";
import type { GeneratedFile } from "./rendered.js";

function writeAll(folder: string, files: readonly GeneratedFile[]): void {
  for (const subfolder of new Set(files.map(({ path }) => dirname(path)))) {
    mkdirSync(join(folder, subfolder), { recursive: true });
  }
  for (const { path, content } of files) writeFileSync(join(folder, path), content);
}

async function bundle(folder: string, entries: readonly string[]): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents: entries.map((entry) => `export * from "./${entry}";`).join("\n"), resolveDir: folder },
    absWorkingDir: folder,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "cjs",
    target: "es2022",
    // No tsconfig.json above the scratch folder may have a say.
    tsconfigRaw: {},
    logLevel: "silent",
    write: false,
  });
  return outputFiles.map(({ text }) => text).join("");
}

/**
 * Compiles generated files in a scratch folder, and runs them against this package's copy of the runtime.
 * The folder is gone before the code runs, so not even a killed server leaves it behind.
 */
export async function runGenerated<Exports>(
  files: readonly GeneratedFile[],
  entries: readonly string[],
): Promise<Exports> {
  const folder = mkdtempSync(join(tmpdir(), "viewsmith-"));
  let source: string;
  try {
    writeAll(folder, files);
    source = await bundle(folder, entries);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  const module = { exports: {} };
  compileFunction(source, ["module", "require"], { filename: "generated.js" })(module, createRequire(__filename));
  return module.exports as Exports;
}
