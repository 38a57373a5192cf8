import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { load } from "js-yaml";
import { generateFrom, HEAD, taking } from "./loading.js";

const yaml = readFileSync(join(__dirname, "../../../samples/notes/openapi.yaml"), "utf8").replace(
  "summary: Write a note.",
  "summary: Écrire 😀\n      description: |\n        Two\n        lines",
);
const json = JSON.stringify(load(yaml), null, 2);
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["a byte-order mark", "api.yaml", `\uFEFF${yaml}`],
  ["CRLF", "api.yaml", yaml.replaceAll("\n", "\r\n")],
  ["UTF-16, little-endian", "api.yaml", utf16(`\uFEFF${yaml}`)],
  ["UTF-16, big-endian", "api.yaml", utf16(`\uFEFF${yaml}`).swap16()],
  ["UTF-16 without a mark", "api.yaml", utf16(yaml)],
  ["JSON", "api.json", json],
  ["JSON in UTF-16 with CRLF", "api.json", utf16(`\uFEFF${json.replaceAll("\n", "\r\n")}`)],
  ["JSON under another ending", "api.txt", json],
  ["YAML under JSON's ending", "api.json", yaml],
])("saved with %s, a description gives the same code", async (_, name, content) => {
  const { output } = await generateFrom({ "openapi.yaml": yaml });
  expect(output["views/notes.ts"]).toContain("Écrire 😀");
  expect(await generateFrom({ [name]: content })).toEqual({ diagnostics: [], brief: [], output });
});

test.each([
  ["Latin-1", Buffer.from(`${HEAD}x-name: café`, "latin1"), "encoding", /neither UTF-8 nor UTF-16/, 3],
  ["gzip", gzipSync(yaml), "encoding", /gzip/, undefined],
  ["nothing", "", "not-openapi", /is empty/, 1],
  ["a web page", "<!doctype html><title>Sign in</title>", "not-openapi", /HTML/, 1],
  ["another version", "swagger: '1.2'", "unsupported-version", /1\.2/, 1],
  ["a tab", `${HEAD}paths:\n\t/a: {}`, "syntax", /tab/, 4],
  ["a Markdown fence", `\`\`\`yaml\n${HEAD}\`\`\``, "syntax", /code fence/, 1],
  ["a no-break space", HEAD.replace(" ", "\u00A0"), "syntax", /no-break/, 1],
  ["a repeated key", `${HEAD}paths: {}\npaths: {}`, "syntax", /duplicated/, 4],
  ["JSON that is cut short", '{\n"openapi": "3.1.0",\n"paths": {', "syntax", /ends too early/, 3],
  ["JSON with a bare word", '{\n"openapi": "3.1.0",\n"paths": nope\n}', "syntax", /not valid JSON/, 3],
])("%s is refused with its cause, and nothing is written", async (_, content, code, message, line) => {
  const { diagnostics, output } = await generateFrom({ api: content });
  expect(diagnostics).toMatchObject([
    { severity: "error", code, file: "api", message: expect.stringMatching(message) },
  ]);
  expect([diagnostics[0].line, output]).toEqual([line, {}]);
});

test("schemas in other files keep readable names, and may refer to each other", async () => {
  const { output, brief } = await generateFrom({
    "api.yaml": taking("{ $ref: schemas/tree-node.yaml }"),
    "schemas/tree-node.yaml": "type: object\nproperties:\n  leaf: { $ref: '../common.json#/Leaf' }",
    "common.json": { Leaf: { type: "object", properties: { parent: { $ref: "schemas/tree-node.yaml" } } } },
  });
  expect(brief).toEqual([]);
  expect(output["schemas/tree-node.ts"]).toContain("leaf?: Leaf;");
  expect(output["schemas/leaf.ts"]).toContain("parent?: TreeNode;");
});
