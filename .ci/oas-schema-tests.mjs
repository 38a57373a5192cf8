#!/usr/bin/env node
// Generates from the OpenAPI Initiative's valid and invalid documents. From the project's root, after a build:
//   node .ci/oas-schema-tests.mjs
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const { generate, ViewsmithError } = createRequire(import.meta.url)("../dist/index.js");
const suite = fileURLToPath(new URL("../../shared/oas-schema-tests/", import.meta.url));

const NOT_THERE = new Set(["dangling-reference", "remote-reference", "unreadable-file"]);

/** Anything thrown but a ViewsmithError would reach the user as a stack trace, and is left to fail the file. */
async function diagnosticsOf(file, out) {
  try {
    return (await generate({ spec: file, cwd: suite, out })).warnings;
  } catch (error) {
    if (error instanceof ViewsmithError) return error.diagnostics;
    throw error;
  }
}

function faultIn(file, diagnostics) {
  if (/\bpass\b/.test(file)) {
    const refusal = diagnostics.find(({ severity, code }) => severity === "error" && !NOT_THERE.has(code));
    return refusal && `refused: ${refusal.message}`;
  }
  const isLocated = diagnostics.some(({ file, line, column }) => file && line > 0 && column > 0);
  return isLocated ? undefined : "no located warning or error";
}

const files = readdirSync(suite, { recursive: true }).filter((file) => file.endsWith(".yaml"));
const scratch = mkdtempSync(join(tmpdir(), "viewsmith-oas-"));
let failed = 0;
for (const [index, file] of files.sort().entries()) {
  const fault = await diagnosticsOf(file, join(scratch, String(index))).then(
    (diagnostics) => faultIn(file, diagnostics),
    (error) => error.stack,
  );
  if (fault) {
    console.log(`FAIL ${file}: ${fault}`);
    failed++;
  }
}
rmSync(scratch, { recursive: true, force: true });
console.log(`${files.length - failed} passed, ${failed} failed`);
process.exit(failed === 0 && files.length > 0 ? 0 : 1);
