import { join } from "node:path";
import { routes } from "../../../generator/index.js";
import { loadDescription } from "../../../generator/schema/load-description.js";
import { orders } from "../../support/documents.js";
import { generateFrom, HEAD, taking } from "./loading.js";

/** Loads from files that exist only here. */
function loadFrom(files: Record<string, string>, options = {}) {
  const cwd = join(__dirname, "nowhere");
  const readFile = async (path: string) => {
    const text = Object.entries(files).find(([name]) => join(cwd, name) === path)?.[1];
    if (text === undefined) throw Object.assign(new Error("missing"), { code: "ENOENT" });
    return Buffer.from(text);
  };
  return loadDescription({ spec: Object.keys(files)[0], cwd, readFile, ...options });
}

describe("a description in many files", () => {
  const files = {
    "api.yaml": `${HEAD}paths: { /a: { $ref: paths/a.yaml }, /b: { $ref: paths/a.yaml } }\ncomponents: { $ref: components.yaml }`,
    "components.yaml": "schemas: { Pet: { $ref: pet.yaml } }",
    "paths/a.yaml": `get:
  responses:
    200: { description: OK, content: { application/json: { schema: { $ref: ../pet.yaml }, example: { $ref: data.yaml } } } }
    404: { $ref: "../errors.yaml#/Missing" }`,
    "errors.yaml": "Missing: { description: Missing }",
    "pet.yaml": "oneOf: [{ $ref: cat.yaml }]\ndiscriminator: { propertyName: kind, mapping: { cat: cat.yaml } }",
    "cat.yaml": "$id: https://pets.example/cat\nproperties: { kind: { type: string }, kitten: { $ref: '#' } }",
  };

  test("is bundled with its names, its mappings and its examples", async () => {
    const bundle: any = await (await loadFrom(files)).description.bundle();
    const [a, b] = [bundle.paths["/a"].get.responses, bundle.paths["/b"].get.responses];
    expect(a[200].content["application/json"]).toEqual({
      schema: { $ref: "#/components/schemas/Pet" },
      example: { $ref: "data.yaml" },
    });
    expect([a[404], b[404]]).toEqual([{ description: "Missing" }, { $ref: "#/paths/~1a/get/responses/404" }]);
    const cat = { $ref: "#/components/schemas/cat" };
    expect(bundle.components.schemas).toEqual({
      Pet: { oneOf: [cat], discriminator: { propertyName: "kind", mapping: { cat: cat.$ref } } },
      cat: { properties: { kind: { type: "string" }, kitten: cat } },
    });
  });

  test("keeps keys that swagger-parser cannot hold", async () => {
    const odd = String.raw`{ "\ud800": 1, "__proto__": 2, "\u0000a": 3 }`;
    const errors = `Missing: { description: Missing, x-odd: ${odd} }`;
    const bundle: any = await (await loadFrom({ ...files, "errors.yaml": errors })).description.bundle();
    expect(JSON.stringify(bundle.paths["/a"].get.responses[404]["x-odd"])).toBe(JSON.stringify(JSON.parse(odd)));
  });

  test("a file that only an example names may be malformed", async () => {
    const { reporter } = await loadFrom({ ...files, "paths/data.yaml": "[" });
    expect(reporter.diagnostics().map(({ file }) => file)).not.toContain("paths/data.yaml");
  });

  test("a reader of the caller's is held to the same folders", async () => {
    await expect(loadFrom({ "api.yaml": taking("{ $ref: ../a.yaml }"), "../a.yaml": "{}" })).rejects.toThrow(/outside/);
    await expect(loadFrom({ "api.yaml": taking("{ $ref: a.yaml }") })).rejects.toThrow(/no such file/);
  });
});

describe("local copies", () => {
  const localCopies = { "https://schemas.example/v1/": "vendor", "urn:example:word": "word.yaml" };
  const from = (reference) =>
    generateFrom(
      {
        "api.yaml": taking(`{ $ref: '${reference}' }`),
        "vendor/money.yaml": "properties: { unit: { $ref: units/code.yaml }, name: { $ref: 'urn:example:word' } }",
        "vendor/units/code.yaml": "type: string\ntyp: wrong",
        "word.yaml": "type: string",
      },
      { localCopies },
    );

  test("stand in for a URL and for those that it refers to", async () => {
    const { output, brief } = await from("https://schemas.example/v1/money.yaml");
    expect(output["schemas/money.ts"]).toContain("unit?: Code;");
    expect(brief).toEqual(["warning unknown-keyword vendor/units/code.yaml:2"]);
  });

  test.each([
    ["https://schemas.example/v1/..%2Fword.yaml", "outside-reference"],
    ["https://schemas.example/v1/../word.yaml", "remote-reference"],
  ])("%s does not lead out of the folder", async (reference, code) => {
    expect((await from(reference)).brief).toEqual([`error ${code} api.yaml:9`]);
  });
});

describe("a document in memory", () => {
  test("gives what its file gives, and is not changed", async () => {
    const before = JSON.stringify(orders);
    const { output } = await generateFrom({ "api.json": orders });
    expect((await generateFrom({ unused: "" }, { spec: orders })).output).toEqual(output);
    expect(JSON.stringify(orders)).toBe(before);
  });

  test("that was dereferenced into a circle is refused", async () => {
    const spec: any = { openapi: "3.1.0" };
    spec["x-self"] = spec;
    await expect(routes({ spec })).rejects.toThrow(/not JSON.*circular/);
  });
});

describe("a transform", () => {
  const files = { "api.yaml": taking("{ typ: string }") };
  const rename = (document) => void (document.paths = { "/items": document.paths["/things"] });

  test.each([
    ["edits its argument", rename, "/items"],
    ["returns a copy", async (document) => structuredClone(document), "/things"],
  ])("that %s is applied, and warnings keep their lines", async (_, transform, path) => {
    const { output, brief } = await generateFrom(files, { transform });
    expect(output["routes.ts"]).toContain(`"${path}"`);
    expect(brief).toEqual(["warning unknown-keyword api.yaml:9"]);
  });

  test.each([() => 5, () => Promise.reject(new Error("no"))])("that fails is named as the cause", async (transform) => {
    expect((await generateFrom(files, { transform })).diagnostics).toMatchObject([{ code: "transform-failed" }]);
  });
});
