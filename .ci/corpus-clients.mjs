// The client of each description compiles under the strictest options, with a browser's types and none of Node's, and
// imports nothing but the client's subpaths. Once without options, and once with all that change its code.
// The second also has the two shipped presets, whose files alone may import more.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { generate } from "../dist/index.js";
import { descriptions } from "./corpus.mjs";

const FOR_CLIENTS = ["@viewsmith/runtime/client", "@viewsmith/runtime/codegen/v2-schema"];
const PRESETS = ["viewsmith/presets/tanstack-query", "viewsmith/presets/msw"];
const VARIANTS = {
  plain: {},
  strict: {
    dates: "date",
    int64: "bigint",
    undeclared: "drop",
    checkReplies: true,
    extends: PRESETS,
    out: "api/mock-api",
  },
};
const ROOT = join(import.meta.dirname, "..");
const TOOLS = join(ROOT, "__tests__/integration/tools/node_modules");
const FOR_BROWSERS = {
  target: "es2022",
  lib: ["es2022", "dom"],
  types: [],
  module: "preserve",
  verbatimModuleSyntax: true,
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noEmit: true,
  skipLibCheck: true,
  paths: {
    "@viewsmith/runtime": [join(ROOT, "runtime/dist/esm/entries/index.d.ts")],
    "@viewsmith/runtime/*": [join(ROOT, "runtime/dist/esm/entries/*.d.ts")],
  },
};

function typeErrors(cwd) {
  writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions: FOR_BROWSERS, include: ["api"] }));
  symlinkSync(TOOLS, join(cwd, "node_modules"));
  const compiler = join(TOOLS, "typescript7/bin/tsc");
  const { status, stdout, stderr, error } = spawnSync(compiler, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  return status === 0 ? [] : `${error ?? stdout + stderr}`.trim().split("\n");
}

/** Other jobs compile the server's code, so here it only lends its types to the MSW preset. */
function trustServer(folder) {
  for (const file of readdirSync(folder, { recursive: true }).filter((name) => /^(?!msw\/).*\.ts$/.test(name))) {
    writeFileSync(join(folder, file), `// @ts-nocheck\n${readFileSync(join(folder, file), "utf8")}`);
  }
}

function strayImports(folder) {
  const files = readdirSync(folder, { recursive: true }).filter(
    (file) => file.endsWith(".ts") && !/^mock-api\/|^strict\/tanstack-query\//.test(file),
  );
  return files.flatMap((file) => {
    const imports = readFileSync(join(folder, file), "utf8").matchAll(/^(?:import|export|\}) .*from "([^.].*)";$/gm);
    return [...imports].flatMap(([, from]) => (FOR_CLIENTS.includes(from) ? [] : `${file} imports ${from}`));
  });
}

const files = descriptions();
let failed = 0;
for (const file of files) {
  const start = performance.now();
  const cwd = mkdtempSync(join(tmpdir(), "viewsmith-corpus-"));
  try {
    const spec = file.endsWith(".gz") ? join(cwd, basename(file, ".gz")) : file;
    if (spec !== file) writeFileSync(spec, gunzipSync(readFileSync(file)));
    for (const [name, options] of Object.entries(VARIANTS)) {
      await generate({ spec, cwd, client: `api/${name}`, runtime: "@viewsmith/runtime", ...options });
    }
    trustServer(join(cwd, "api/mock-api"));
    const faults = [...typeErrors(cwd), ...strayImports(join(cwd, "api"))];
    if (faults.length > 0) throw new Error(faults.slice(0, 5).join("\n  "));
    console.log(`ok ${basename(file)} (${Math.round((performance.now() - start) / 1000)} s)`);
  } catch (error) {
    failed++;
    console.log(`FAIL ${basename(file)}: ${error.message.slice(0, 2000)}`);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
console.log(`${files.length - failed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
