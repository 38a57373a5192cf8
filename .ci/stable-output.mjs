// Proves on a large description in JSON that a diff of the output shows only what changed. After a build:
//   node .ci/stable-output.mjs FILE
import { deepStrictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";

const CLI = join(import.meta.dirname, "../dist/cli/main.js");
const original = JSON.parse(readFileSync(process.argv[2], "utf8"));

/** Each time in another folder. */
function outputOf(document, env = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "viewsmith-stable-"));
  try {
    writeFileSync(join(cwd, "openapi.json"), JSON.stringify(document));
    const command = [CLI, "generate", "openapi.json", "--out", "api", "--quiet"];
    execFileSync(process.execPath, command, { cwd, env: { ...process.env, ...env } });
    const entries = readdirSync(join(cwd, "api"), { recursive: true, withFileTypes: true });
    const paths = entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
    return new Map(paths.map((path) => [relative(join(cwd, "api"), path), readFileSync(path, "utf8")]));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const before = outputOf(original);
function changedBy(document, env) {
  const after = outputOf(document, env);
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((path) => before.get(path) !== after.get(path))
    .sort();
}

const reversed = (object) => Object.fromEntries(Object.entries(object).reverse());
const components = { ...original.components, schemas: reversed(original.components.schemas) };
const elsewhere = { LC_ALL: "tr_TR.UTF-8", TZ: "Pacific/Kiritimati" };
deepStrictEqual(changedBy({ ...original, paths: reversed(original.paths), components }, elsewhere), []);

const [path, item] = Object.entries(original.paths).find(([name, { post }]) => /^\/[a-z]+$/.test(name) && !post);
const [schema] = Object.keys(original.components.schemas);
const content = { "application/json": { schema: { $ref: `#/components/schemas/${schema}` } } };
const post = { operationId: "added", requestBody: { content }, responses: { 200: { description: "Done", content } } };
deepStrictEqual(changedBy({ ...original, paths: { ...original.paths, [path]: { ...item, post } } }), [
  ".viewsmith-manifest",
  "routes.ts",
  `views${path}.ts`,
]);
console.log(`Of ${before.size} files, reordering changes none, and one more operation changes three`);
