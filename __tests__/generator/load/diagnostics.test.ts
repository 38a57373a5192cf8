import { formatDiagnostics } from "../../../generator/diagnostics/format.js";
import { generateFrom, HEAD, taking } from "./loading.js";

test("an error shows its place, an excerpt, the pointer and a hint", async () => {
  const text = `${taking("{ $ref: '#/components/schemas/NewOrdr' }")}components: { schemas: { NewOrder: {} } }`;
  const { diagnostics } = await generateFrom({ "api.yaml": text });
  expect(formatDiagnostics(diagnostics)).toMatchInlineSnapshot(`
   "api.yaml:9:23: error: The reference "#/components/schemas/NewOrdr" leads nowhere: #/components/schemas has no "NewOrdr". [dangling-reference]
     9 |             schema: { $ref: '#/components/schemas/NewOrdr' }
       |                       ^
     at /paths/~1things/post/requestBody/content/application~1json/schema/$ref
     hint: Did you mean NewOrder?"
  `);
});

test("one run reports every error, also those inside other files", async () => {
  const { brief, output } = await generateFrom({
    "api.yaml": taking("{ allOf: [{ $ref: a.yaml }, { $ref: b.json }, { $ref: '#/nowhere' }] }"),
    "a.yaml": "type: string\npattern: '(['",
    "b.json": '{\n  "type": "object",\n  "properties": { "x": { "$ref": "#/gone" } }\n}',
  });
  expect(brief).toEqual([
    "error invalid-pattern a.yaml:2",
    "error dangling-reference api.yaml:9",
    "error dangling-reference b.json:3",
  ]);
  expect(output).toEqual({});
});

test.each([
  ["{ type: integer, default: many }", "invalid-default"],
  ["{ type: string, maxlength: 3 }", "unknown-keyword"],
  ["{ type: number, minimum: 0, exclusiveMinimum: true }", "other-version"],
])("%s is a warning, which fails a strict run", async (schema, code) => {
  const files = { "api.yaml": taking(`{ properties: { x: ${schema} } }`) };
  const [lenient, strict] = [await generateFrom(files), await generateFrom(files, { strict: true })];
  expect(lenient.brief).toEqual([`warning ${code} api.yaml:9`]);
  expect(lenient.output).toHaveProperty(["index.ts"]);
  expect([strict.brief, strict.output]).toEqual([lenient.brief, {}]);
});

test("a warning about a schema that is repeated names each place", async () => {
  const twin = "{ type: integer, default: many }";
  const { diagnostics } = await generateFrom({ "api.yaml": taking(`{ properties: { a: ${twin}, b: ${twin} } }`) });
  expect(diagnostics.map(({ pointer }) => pointer.split("/properties")[1])).toEqual(["/a/default", "/b/default"]);
});

test("in JSON, a key that is repeated is found at its last place, behind any text", async () => {
  const text = '{"openapi": "3.1.0", "x-a": {"b": ["}\\"]", {}]},\n"paths": {},\n"paths": {"/a": {"$ref": "#/b"}}}';
  expect((await generateFrom({ api: text })).brief).toEqual(
    expect.arrayContaining(["warning repeated-key api:2", "error dangling-reference api:3"]),
  );
});

test("a dangling reference that nothing uses is no error", async () => {
  const { brief } = await generateFrom({
    "api.yaml": `${taking("{}")}components: { responses: { A: { $ref: '#/b' } } }`,
  });
  expect(brief).toEqual(["warning dangling-reference api.yaml:11"]);
});

test("references that only lead to each other are an error", async () => {
  const schemas =
    "components: { schemas: { A: { $ref: '#/components/schemas/B' }, B: { $ref: '#/components/schemas/A' } } }";
  const { brief } = await generateFrom({ "api.yaml": taking("{ $ref: '#/components/schemas/A' }") + schemas });
  expect(brief).toContain("error reference-loop api.yaml:11");
});

test("warnings of one kind are grouped", async () => {
  const schemas = Array.from({ length: 9 }, (_, index) => `    S${index}: { maxlength: 1 }\n`).join("");
  const { diagnostics } = await generateFrom({ "api.yaml": `${HEAD}paths: {}\ncomponents:\n  schemas:\n${schemas}` });
  expect(formatDiagnostics(diagnostics)).toContain("8 more of this kind");
  expect(formatDiagnostics(diagnostics, { all: true }).match(/warning:/g)).toHaveLength(9);
});

test("a description's text cannot steer the terminal", async () => {
  const { diagnostics } = await generateFrom({ "api.yaml": taking('{ "\\e[2J\\n::error::x": 1 }') });
  expect(diagnostics).toHaveLength(1);
  expect(formatDiagnostics(diagnostics).includes("\u001B")).toBe(false);
  expect(formatDiagnostics(diagnostics)).not.toMatch(/^::/m);
});

test.each([
  ["bearerAut", "Did you mean bearerAuth?"],
  ["bearer", 'Use one of these: "bearerAuth".'],
])("a requirement that names the undeclared scheme %s is told of the declared ones", async (name, hint) => {
  const components = "components: { securitySchemes: { bearerAuth: { type: http, scheme: bearer } } }";
  const { diagnostics } = await generateFrom({
    "api.yaml": `${taking("{}")}security: [{ ${name}: [] }]\n${components}`,
  });
  expect(diagnostics).toMatchObject([{ code: "undeclared-scheme", hint }]);
});
