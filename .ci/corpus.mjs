// Generates and loads the code of real descriptions, for the checks beside this file.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { build } from "esbuild";
import { generate } from "../dist/index.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const SHARED = join(ROOT, "../shared");

const runtimeFromBuild = {
  name: "runtime",
  setup({ onResolve }) {
    onResolve({ filter: /^@viewsmith\/runtime\// }, ({ path }) => ({
      path: pathToFileURL(join(ROOT, "runtime/dist/esm/entries", `${path.replace("@viewsmith/runtime/", "")}.js`)).href,
      external: true,
    }));
  },
};

/** What the native compiler finds, under the strictest options, in the code of `withGenerated`. */
export function typeErrors(folder) {
  const compilerOptions = {
    target: "es2022",
    module: "preserve",
    strict: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    noEmit: true,
    skipLibCheck: true,
    types: ["node"],
    typeRoots: [join(ROOT, "node_modules/@types")],
    paths: { "@viewsmith/runtime/*": [join(ROOT, "runtime/dist/esm/entries/*.d.ts")] },
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["api"] }));
  const compiler = join(ROOT, "__tests__/integration/tools/node_modules/typescript7/bin/tsc");
  const { status, stdout, stderr, error } = spawnSync(compiler, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 });
  return status === 0 ? [] : `${error ?? stdout + stderr}`.trim().split("\n");
}

/** The files on the command line, or else all of the corpus. */
export function descriptions() {
  const files = process.argv.slice(2).filter((argument) => !argument.startsWith("--"));
  if (files.length > 0) return files.map((file) => resolve(file));
  const index = JSON.parse(readFileSync(join(SHARED, "corpus/index.json"), "utf8"));
  return index.map(({ file }) => join(SHARED, "corpus", file));
}

/** Calls `use` with the generated `createApp`, the view classes and their operations, and `mock` if it is asked for. */
export async function withGenerated(file, options, use) {
  const folder = mkdtempSync(join(tmpdir(), "viewsmith-corpus-"));
  try {
    const spec = file.endsWith(".gz") ? join(folder, basename(file, ".gz")) : file;
    if (spec !== file) writeFileSync(spec, gunzipSync(readFileSync(file)));
    const { warnings } = await generate({ spec, cwd: folder, out: "api", runtime: "@viewsmith/runtime", ...options });
    const outfile = join(folder, "bundle.mjs");
    const modules = ["index", "routes", ...(options.mocks ? ["mocks"] : [])];
    const stdin = { contents: modules.map((name) => `export * from "./api/${name}.js";`).join(""), resolveDir: folder };
    await build({ stdin, outfile, bundle: true, format: "esm", plugins: [runtimeFromBuild], logLevel: "error" });
    const { createApp, mock, routes } = await import(pathToFileURL(outfile));
    const views = await Promise.all(Object.values(routes).map((route) => route.load()));
    const operations = [...new Set(views.flatMap((view) => Object.values(view.operations)))];
    return await use({ folder, spec, warnings, createApp, mock, views, operations });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
