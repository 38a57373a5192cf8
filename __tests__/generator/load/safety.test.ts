import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { generateFrom, HEAD, taking } from "./loading.js";

const SECRET = "type: string\ndescription: The secret";

test("a URL is fetched only where that is allowed", async () => {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("connection", "close").end(SECRET);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    const files = { "api.yaml": taking(`{ $ref: 'http://127.0.0.1:${server.address().port}/word.yaml' }`) };
    expect((await generateFrom(files)).brief).toEqual(["error remote-reference api.yaml:9"]);
    expect(asked).toEqual([]);
    expect((await generateFrom(files, { allowRemote: true })).output["schemas/word.ts"]).toContain("The secret");
  } finally {
    server.close();
  }
});

test.each([
  ["a path", "../word.yaml"],
  ["an escaped path", "%2E%2E/word.yaml"],
  ["a symbolic link", "link/word.yaml"],
])("a file outside the project, reached by %s, is read only where that is allowed", async (_, reference) => {
  const files = { "api.yaml": taking(`{ $ref: '${reference}' }`), "../word.yaml": SECRET };
  const link = (cwd) =>
    reference.startsWith("link") && symlinkSync(join(cwd, "../word.yaml"), join(cwd, "link/word.yaml"));
  const given = { ...files, "link/.keep": "" };
  expect((await generateFrom(given, {}, link)).brief).toEqual(["error outside-reference api.yaml:9"]);
  expect((await generateFrom(given, { allowOutside: true }, link)).output["schemas/word.ts"]).toContain("The secret");
});

const levels = Array.from({ length: 30 }, (_, n) => `x-${n + 1}: &l${n + 1} [*l${n}, *l${n}, *l${n}]\n`).join("");

test.each([
  ["an alias bomb", `${HEAD}x-0: &l0 [a]\n${levels}`, "too-large"],
  ["an alias within itself", `${HEAD}x-loop: &loop [*loop]`, "too-deep"],
  ["endless nesting in YAML", `${HEAD}x-deep: ${"[".repeat(100_000)}`, "too-deep"],
  ["endless nesting in JSON", `{"openapi":"3.1.0","x":${"[".repeat(2000)}${"]".repeat(2000)}}`, "too-deep"],
  ["a YAML tag that names code", `${HEAD}x-run: !!js/function "function () {}"`, "syntax"],
])("%s is refused", async (_, text, code) => {
  expect((await generateFrom({ api: text })).diagnostics).toMatchObject([{ severity: "error", code }]);
});

test("the limit on size counts all files", async () => {
  const files = { "api.yaml": taking("{ $ref: big.yaml }"), "big.yaml": `description: ${"x".repeat(900)}` };
  expect((await generateFrom(files, { limits: { bytes: 2000 } })).brief).toEqual([]);
  expect((await generateFrom(files, { limits: { bytes: 1000 } })).diagnostics).toMatchObject([{ code: "too-large" }]);
});
