import { document, object, ref, string } from "../../support/documents.js";
import { generateFiles } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";

const text = { description: 'TextBody, as `TextBody` and "TextBody".', content: { "text/csv": { schema: string } } };
const given = document(
  { "/report": { get: { operationId: "report", responses: { 200: { $ref: "#/components/responses/Report" } } } } },
  {
    components: {
      responses: { Report: text },
      schemas: {
        Name: string,
        Owner: object({
          Name: { ...ref("Name"), description: "A Name,\nor nameSchema." },
          kind: { const: "nameSchema" },
        }),
      },
    },
  },
);

test("a type that an emitter asked for and did not print is not imported", async () => {
  const { files } = await generateFiles(given);
  expect(files.get("responses/report.ts")).not.toContain("TextBody");
  expect(typeErrors(files, { noUnusedLocals: true })).toEqual([]);
});

test.each([
  ["types", "{{> imports}}\n{{> types}}", 'import type { Name } from "./name.js";'],
  [
    "comments, strings and keys",
    '{{> imports}}\n/**\n * Name\n */\nexport const a = { Name: "Name" }.Name; // Name',
    "",
  ],
  [
    "a template literal",
    "{{> imports}}\nexport const a = `'${nameSchema}`;",
    'import { nameSchema } from "./name.js";',
  ],
  [
    "an earlier release's name",
    "{{> imports}}\nexport type A = Faults;",
    'import type { Faults } from "@viewsmith/runtime/codegen/v2";',
  ],
])("a template that prints only %s gets the imports for that", async (_, source, wanted) => {
  const { files } = await generateFiles(given, { templates: { "schema.hbs": source } });
  expect(
    files
      .get("schemas/owner.ts")!
      .match(/^import.*/gm)
      ?.join("\n") ?? "",
  ).toBe(wanted);
});
