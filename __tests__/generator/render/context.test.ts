/** What a user's template can read of the description. */
import { document, integer, json, object, operation, ref, string } from "../../support/documents.js";
import { type GenerateOptions, generateFiles } from "../../support/generated.js";

const schemas = {
  Size: { ...integer, minimum: 1, maximum: 50, "x-unit": "items" },
  State: { ...string, enum: ["open", "shut"], nullable: true },
  Sizes: { type: "array", items: ref("Size") },
  Batch: ref("Sizes"),
  Pet: object(
    { kind: string, id: { ...integer, readOnly: true, "x-column": "pet_id" } },
    { required: ["kind"], discriminator: { propertyName: "kind" } },
  ),
  Cat: {
    allOf: [
      ref("Pet"),
      object({ state: ref("State"), home: object({ city: { ...string, maxLength: 9 } }), mother: ref("Cat") }),
    ],
    required: ["id"],
    examples: [{ kind: "Cat" }],
  },
};

const shop = document(
  {
    "/cats": {
      post: operation("addCat", {
        parameters: [
          { name: "size", in: "query", schema: ref("Size"), examples: { few: { value: 2 } } },
          { name: "ids", in: "query", style: "pipeDelimited", schema: { type: "array", items: integer } },
        ],
        requestBody: { "x-a": 1, content: { "application/json": { "x-b": 2, schema: ref("Cat") } } },
        responses: {
          201: {
            description: "Made",
            "x-c": 3,
            headers: { "X-Left": { required: true, "x-d": 4, schema: ref("Size"), example: 7 } },
            ...json(ref("Cat")),
          },
        },
      }),
    },
  },
  {
    info: { title: "Shop", version: "1", license: { name: "MIT" }, "x-team": "a\u2028b" },
    tags: [{ name: "cats", "x-e": 5 }],
    components: { schemas, securitySchemes: { token: { type: "http", scheme: "bearer", "x-f": 6 } } },
  },
);

async function output(source: string, options: GenerateOptions = {}): Promise<string | undefined> {
  const { files } = await generateFiles(shop, {
    ...options,
    templates: { "out.hbs": source, ...options.templates },
    extraFiles: [{ template: "out.hbs", path: "out.txt" }, ...(options.extraFiles ?? [])],
  });
  return files.get("out.txt");
}

const inSchema = (name: string, source: string): string =>
  `{{#each schemas}}{{#if (eq name "${name}")}}${source}{{/if}}{{/each}}`;
const inOperation = (source: string): string => `{{#with operations.[0]}}${source}{{/with}}`;

test.each([
  [
    inSchema("Cat", "{{#each properties}}{{name}}{{#if required}}!{{/if}}: {{type}}; {{/each}}"),
    "kind!: string; id!: number; state: State; home: { city?: string }; mother: Cat; ",
  ],
  [inSchema("Pet", "{{#each properties}}{{name}} {{/each}}"), "kind id "],
  [inSchema("Cat", "{{#with properties.[1]}}{{extensions.x-column}} {{readOnly}}{{/with}}"), "pet_id true"],
  [inSchema("Cat", "{{#with properties.[2]}}{{json values}} {{schemaName}}{{/with}}"), '["open","shut",null] State'],
  [inSchema("Cat", "{{properties.[3].properties.[0].schema.maxLength}}"), "9"],
  [inSchema("Cat", "{{json examples}}"), '[{"name":null,"value":{"kind":"Cat"}}]'],
  [inSchema("Batch", "{{items.schemaName}} {{items.schema.maximum}}"), "Size 50"],
  [inSchema("Size", "{{json schema}}"), '{"type":"integer","minimum":1,"maximum":50,"x-unit":"items"}'],
  [inSchema("State", "{{json schema.type}} {{valuesConstant}}"), '["string","null"] stateValues'],
  [inSchema("Size", "{{#with schema}}{{#if pattern}}yes{{else}}no{{/if}}{{/with}}"), "no"],
  [
    inOperation("{{#with parameters.[0]}}{{schema.$ref}} {{schema.maximum}} {{json examples}}{{/with}}"),
    '#/components/schemas/Size 50 [{"name":"few","value":2}]',
  ],
  [inOperation("{{#each parameters}}{{style}} {{explode}} {{/each}}"), "form true pipeDelimited false "],
  [inOperation("{{body.extensions.x-a}} {{#each body.contents}}{{extensions.x-b}} {{schemaName}}{{/each}}"), "1 2 Cat"],
  [inOperation("{{#each replies}}{{extensions.x-c}} {{contents.[0].properties.length}}{{/each}}"), "3 5"],
  [
    inOperation(
      "{{#each replies.[0].headers}}{{name}} {{required}} {{type}} {{extensions.x-d}} {{json examples}}{{/each}}",
    ),
    'x-left true Size 4 [{"name":null,"value":7}]',
  ],
  ["{{info.license.name}} {{#if info.contact.email}}mail{{/if}}{{json info.x-team}}", 'MIT "a\\u2028b"'],
  ["{{tags.[0].x-e}} {{securitySchemes.[0].extensions.x-f}}", "5 6"],
  ["{{json info.license indent=2}}", '{\n  "name": "MIT"\n}'],
])("%s", async (source, wanted) => {
  expect(await output(source)).toBe(wanted);
});

describe("a partial that calls itself reaches every part of a value", () => {
  const partial = [
    "{{#if schemaName}}{{schemaName}}",
    "{{else if values}}{{json values}}",
    "{{else if items}}list({{> shape items}})",
    "{{else if additionalProperties}}map({{> shape additionalProperties}})",
    "{{else if branches}}either({{#each branches}}{{> shape}};{{/each}})",
    "{{else if properties}}object({{#each properties}}{{name}}={{> shape}};{{/each}})",
    "{{else}}{{json schema}}{{/if}}{{#if nullable}}?{{/if}}",
  ].join("");
  const list = (items: object): object => ({ type: "array", items });
  const orNull = (schema: object): object => ({ anyOf: [schema, { type: "null" }] });
  const named = { Size: schemas.Size, Color: { enum: ["red", "blue"] }, Blank: { enum: [""] }, Null: { enum: [null] } };

  async function shapeOf(value: object, source: string, openapi: string = "3.1.0"): Promise<string | undefined> {
    const components = { schemas: { ...named, Node: object({ value }) } };
    const { files, contexts } = await generateFiles(document({}, { openapi, components }), {
      templates: {
        "partials/shape.hbs": partial,
        "out.hbs": inSchema("Node", `{{#with properties.[0]}}${source}{{/with}}`) + "{{#if false}}{{> shape}}{{/if}}",
      },
      extraFiles: [{ template: "out.hbs", path: "out.txt" }],
    });
    expect(() => JSON.stringify(contexts.api)).not.toThrow();
    return files.get("out.txt");
  }

  test.each([
    [list(object({ next: list(ref("Node")), tag: { enum: ["a"] } })), 'list(object(next=list(Node);tag=["a"];))'],
    [{ type: "object", additionalProperties: orNull(ref("Node")) }, "map(Node?)"],
    [{ type: "object", unevaluatedProperties: { ...string, maxLength: 2 } }, 'map({"type":"string","maxLength":2})'],
    [object({ a: ref("Size") }, { additionalProperties: false }), "object(a=Size;)"],
    [{ oneOf: [ref("Node"), list(ref("Size")), { type: "null" }] }, "either(Node;list(Size);)?"],
    [{ ...orNull({ ...string, maxLength: 5 }), title: "Q" }, '{"type":["string","null"],"maxLength":5,"title":"Q"}?'],
    [orNull(list({ ...integer, minimum: 1 })), 'list({"type":"integer","minimum":1})?'],
    [{ oneOf: [ref("Color"), ref("Blank"), ref("Null")] }, '["red","blue","",null]?'],
    [{ oneOf: [ref("Color"), { enum: ["red", "green"] }] }, '["blue","green"]'],
    [{ anyOf: [ref("Color"), { enum: ["red", "green"] }] }, '["red","blue","green"]'],
    [{ anyOf: [ref("Color"), string] }, 'either(Color;{"type":"string"};)'],
  ])("%j", async (value, wanted) => {
    expect(await shapeOf(value, "{{> shape}}")).toBe(wanted);
  });

  test.each([
    ["3.1.0", orNull(ref("Size"))],
    ["3.0.3", { nullable: true, allOf: [ref("Size")] }],
  ])("a reference or null has the limits of its target, in %s", async (openapi, value) => {
    expect(await shapeOf(value, "{{json schema.type}} {{schema.maximum}}", openapi)).toBe('["integer","null"] 50');
  });
});

test("the whole context is JSON, though a schema contains itself", async () => {
  const { contexts } = await generateFiles(shop);
  const cat = JSON.parse(JSON.stringify(contexts.api)).schemas.find(({ name }: { name: string }) => name === "Cat");
  expect(cat.properties.at(-1)).toMatchObject({ name: "mother", schemaName: "Cat", properties: [] });
});

test("printing a keyword that a schema lacks is a mistake", async () => {
  await expect(output(inSchema("Size", "{{schema.pattern}}"))).rejects.toThrow("schema.pattern is missing here");
});

describe("a user's own name beats a built-in one that came later", () => {
  test("a helper", async () => {
    const helpers = { json: (first: string, second: string) => `${first}+${second}` };
    expect(await output('{{json title "b"}}', { helpers })).toBe("Shop+b");
  });

  test("an argument of a partial", async () => {
    expect(await output("{{> own json=title}}", { templates: { "partials/own.hbs": "{{json}}" } })).toBe("Shop");
  });

  const withHeader = document(
    { "/a": { get: operation("a", { responses: { 204: { headers: { A: { $ref: "#/components/headers/A" } } } } }) } },
    { components: { headers: { A: { schema: string } } } },
  );

  test.each([
    ["an extra file's template", { "shared-module.hbs": "mine\n" }, "shared-module.hbs"],
    ["a partial", { "partials/shared-module.hbs": "mine\n", "out.hbs": "{{> shared-module}}" }, "out.hbs"],
    ["a file that is included", { "shared-module.hbs": "mine\n", "out.hbs": "{{> shared-module}}" }, "out.hbs"],
  ])("%s", async (_, templates, template) => {
    const { files } = await generateFiles(withHeader, { templates, extraFiles: [{ template, path: "out.txt" }] });
    expect(files.get("out.txt")).toBe("mine\n");
    expect(files.get("headers/a.ts")).toContain("export const aHeader");
  });

  test("but a file that has no other use is an override", async () => {
    const templates = { "shared-module.hbs": "{{> built-in/shared-module}}// {{declaredName}}\n" };
    expect((await generateFiles(withHeader, { templates })).files.get("headers/a.ts")).toMatch(/\n\/\/ A\n$/);
  });
});
