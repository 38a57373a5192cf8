import { buildModel } from "../../../generator/model/build-model.js";
import { buildContexts } from "../../../generator/render/context/api.js";
import { adaptedModel } from "../../../generator/render/adapt-model.js";
import { render } from "../../../generator/render/render.js";
import { loadDescription } from "../../../generator/schema/load-description.js";
import { document, integer, object, operation, ref, string } from "../../support/documents.js";
import { requireFrom } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";

const Pet = object(
  {
    id: { ...integer, readOnly: true },
    "nick-name": { ...string, description: "What it\nanswers to.", maxLength: 9, "x-shout": true },
    kind: { enum: Array.from({ length: 30 }, (_, index) => `kind${index}`) },
    home: object({ street: string, ["__proto__"]: string }),
    friend: ref("Pet"),
  },
  { required: ["id"] },
);
const requestBody = { content: { "application/json": { schema: object({ pet: ref("Pet"), count: integer }) } } };
const given = document({ "/pets": { post: operation("add", { requestBody }) } }, { components: { schemas: { Pet } } });

async function filesWith(partials) {
  const { description, reporter } = await loadDescription({ spec: "pets", cwd: __dirname, document: given });
  const templates = Object.entries(partials).map(([name, source]) => ({
    name: `partials/${name}.hbs`,
    file: name,
    source,
  }));
  const options = { runtime: "@viewsmith/runtime", templates };
  const model = buildModel(description, {}, reporter);
  const laidOut = adaptedModel(model, buildContexts(model, {}).api, options);
  const { files } = await render(buildContexts(laidOut ?? model, {}), options);
  return new Map(files.map(({ path, content }) => [path, content]));
}

test("the built-in partials print what is printed without them", async () => {
  const wrapped = {
    "type-property": "{{> built-in/type-property}}",
    "schema-property": "{{> built-in/schema-property}}",
  };
  expect(await filesWith(wrapped)).toEqual(await filesWith({}));
});

test("an override changes each property of each type, at any depth", async () => {
  const files = await filesWith({
    "type-property":
      "readonly {{key}}{{#if optional}}?{{/if}}: {{type}}; // {{variant}} {{json (or schema.maxLength false)}}",
  });
  expect(files.get("schemas/pet.ts")).toContain('  readonly "nick-name"?: string; // reply true\n');
  expect(files.get("schemas/pet.ts")).toContain("      readonly street?: string; // input false\n");
  expect(files.get("views/pets.ts")).toContain("readonly count?: number; // filled false\n");
  expect(typeErrors(files)).toEqual([]);
});

test("an override changes a schema value", async () => {
  const files = await filesWith({
    "schema-property":
      "{{key}}: {{#if extensions.x-shout}}s.optional(s.string({ pattern: '!$' })){{else}}{{value}}{{/if}},",
  });
  const { petSchema } = requireFrom(files)("schemas/pet");
  expect(["Rex", "Rex!"].map((name) => petSchema.safeParse({ id: 1, "nick-name": name }).ok)).toEqual([false, true]);
});

test.each([
  'import * as s from "node:path";\nexport const mine = s.sep;',
  'import { join, sep as s } from "node:path";\nexport const mine = join(s);',
  "export const s = 1;",
  "const { a: s, b: s_ } = { a: 1, b: 2 };\nexport const mine = s + s_;",
  "export function s(): void {}",
])("a template may declare the name that the runtime is usually imported by: %s", async (footer) => {
  const files = await filesWith({ "view-footer": footer, "schema-footer": footer });
  expect(files.get("views/pets.ts")).toMatch(/import \* as (s_+) from[^]* extends \1\.OperationRequest/);
  expect(requireFrom(files)("schemas/pet").validatePet({ friend: 1 })).toMatchObject([{ pointer: "/friend" }]);
});

test("a local variable or a comment with that name changes nothing", async () => {
  const footer = "// It takes 1 s.\nexport const mine = (): number => {\n  const s = 1;\n  return s;\n};";
  expect((await filesWith({ "view-footer": footer })).get("views/pets.ts")).toContain("import * as s from");
});
