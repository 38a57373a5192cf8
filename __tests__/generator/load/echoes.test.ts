import { formatDiagnostics } from "../../../generator/diagnostics/format.js";
import { generateFrom, HEAD, taking } from "./loading.js";

const many = (line: (n: number) => string) => Array.from({ length: 50 }, (_, n) => line(n)).join("");
const referring = (reference: (n: number) => string) =>
  `${taking("{ $ref: '#/components/schemas/S7' }")}components:\n  schemas:\n${many((n) => `    S${n}: { $ref: '${reference(n)}' }\n`)}`;

test.each([
  ["outside-reference", (n) => `../other/${n}.yaml`],
  ["remote-reference", (n) => `https://schemas.example/${n}.yaml`],
  ["unreadable-file", (n) => `gone.yaml#/S${n}`],
  ["dangling-reference", (n) => `#/definitions/S${n}`],
])("%s is one error, at the reference in use, which lists the others", async (code, reference) => {
  const { brief, diagnostics } = await generateFrom({ "api.yaml": referring(reference) });
  expect(brief).toEqual([`error ${code} api.yaml:20`]);
  expect(diagnostics[0].related).toHaveLength(49);
  expect(formatDiagnostics(diagnostics).split("\n").length).toBeLessThan(12);
  expect(formatDiagnostics(diagnostics, { all: true })).toContain("api.yaml:62:");
});

test.each([
  [
    "a misspelt path parameter",
    "parameters: [{ name: itemid, in: path, required: true, schema: {} }]",
    "ignored-parameter",
  ],
  ["a dangling path parameter", "parameters: [{ $ref: '#/gone' }]", "dangling-reference"],
  [
    "a misspelt required field",
    "parameters: [{ name: itemId, in: path, required: true, schema: {} }], externalDocs: { ulr: a }",
    "unknown-field",
  ],
])("%s gives one message", async (_, fields, code) => {
  const { diagnostics } = await generateFrom({ "api.yaml": `${HEAD}paths: { "/a/{itemId}": { get: { ${fields} } } }` });
  expect(diagnostics).toMatchObject([{ code }]);
});

test.each([
  ["components:\n  schemas:\n    pet_name: { type: string }\n    pet-name: { type: number }", [5, 6]],
  ["paths:\n  /a-b: { get: { operationId: x } }\n  /a_b: { get: { operationId: y } }", [4, 5]],
  ["paths:\n  /a: { get: { operationId: x } }\n  /b: { get: { operationId: x } }", [4, 5]],
])("a collision names both places: %#", async (text, lines) => {
  const [{ line, related }] = (await generateFrom({ "api.yaml": HEAD + text })).diagnostics;
  expect([line, related[0].line].sort()).toEqual(lines);
});

test("an ignored code is neither shown nor failed on, and an error cannot be ignored", async () => {
  const options = { strict: true, ignoreWarnings: ["unknown-keyword", "dangling-reference"] };
  const { brief, output } = await generateFrom({ "api.yaml": taking("{ typ: string }") }, options);
  expect([brief, "index.ts" in output]).toEqual([[], true]);
  expect((await generateFrom({ "api.yaml": taking("{ $ref: '#/a' }") }, options)).brief).toEqual([
    "error dangling-reference api.yaml:9",
  ]);
});
