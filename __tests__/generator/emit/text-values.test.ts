import { describeOperations } from "@viewsmith/runtime";
import { document, integer, object, operation, ref, string } from "../../support/documents.js";
import { appFrom, generateFiles } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";

const boolean = { type: "boolean" };
const binary = { type: "string", format: "binary" };
const array = (items: object): object => ({ type: "array", items });
const REFUSED = Symbol("refused");

/** A query parameter's schema, what is sent after its name, and what the view gets. */
const ROWS: [schema: object, sent: string, wanted: unknown][] = [
  [ref("Count"), "=5", 5],
  [{ allOf: [ref("Count"), { minimum: 1 }] }, "=5", 5],
  [{ enum: [1, 2] }, "=2", 2],
  [{ enum: [1, "2"] }, "=2", "2"],
  [{ minimum: 3 }, "=1", REFUSED],
  [{}, "=5", "5"],
  [{ anyOf: [integer, string] }, "=5", 5],
  [{ anyOf: [string, integer] }, "=5", "5"],
  [{ anyOf: [{ ...integer, maximum: 3 }, string] }, "=5", "5"],
  [{ anyOf: [{ ...string, enum: ["all"] }, ref("Count")] }, "=5", 5],
  [{ anyOf: [integer, string], maximum: 3 }, "=5", "5"],
  [{ oneOf: [{ anyOf: [boolean, integer] }, { const: "x" }] }, "=true", true],
  [{ type: ["integer", "string"], minimum: 10 }, "=5", "5"],
  [{ type: ["null", "string"] }, "=null", "null"],
  [{ ...integer, nullable: true }, "=null", null],
  [{ ...integer, nullable: true }, "=", REFUSED],
  [{ ...integer, format: "int64" }, "=9007199254740993", "9007199254740993"],
  [{ anyOf: [array(integer), { type: "null" }] }, "=1&v=2", [1, 2]],
  [{ type: "array", prefixItems: [string, integer], items: boolean }, "=1&v=2&v=true", ["1", 2, true]],
  [{ allOf: [object({ a: integer }), object({ b: boolean })] }, "[a]=1&v[b]=true", { a: 1, b: true }],
  [object({ a: string }, { additionalProperties: integer }), "[a]=1&v[b]=2", { a: "1", b: 2 }],
  [ref("Tree"), "[kids][0][kids][0][size]=3", { kids: [{ kids: [{ size: 3 }] }] }],
  [ref("Nest"), "[x1][x2][size]=3", { x1: { x2: { size: 3 } } }],
  [{ anyOf: [object({ gt: integer }), { enum: [""] }] }, "[gt]=1", { gt: 1 }],
  [ref("Tagged"), "[kind]=Text&v[value]=1", { kind: "Text", value: "1" }],
  [ref("Tagged"), "[kind]=Amount&v[value]=1", { kind: "Amount", value: 1 }],
];

const schemas = {
  Count: integer,
  Tree: object({ size: integer, kids: array(ref("Tree")) }),
  Nest: object({ size: integer }, { patternProperties: { "^x": ref("Nest") } }),
  Amount: object({ kind: string, value: integer }),
  Text: object({ kind: string, value: string }),
  Tagged: { oneOf: [ref("Amount"), ref("Text")], discriminator: { propertyName: "kind" } },
  Scan: binary,
  Upload: object(
    { scan: ref("Scan"), pages: array(binary), count: ref("Count"), id: { ...string, readOnly: true } },
    { required: ["scan"] },
  ),
};

const paths = ROWS.map(([schema, sent], index) => {
  const parameters = [
    { name: "v", in: "query", schema, style: sent.startsWith("[") ? "deepObject" : "form", explode: true },
  ];
  return [`/${index}`, { get: operation(`get${index}`, { parameters }) }];
});
const requestBody = { required: true, content: { "multipart/form-data": { schema: ref("Upload") } } };
const given = document(
  { ...Object.fromEntries(paths), "/upload": { post: operation("upload", { requestBody }) } },
  { components: { schemas } },
);

let app: Awaited<ReturnType<typeof appFrom>>;
beforeAll(async () => {
  app = await appFrom(given, { describeOptions: describeOperations }, { int64: "bigint" });
});

test.each(ROWS.map((row, index) => [...row, index] as const))("%j reads v%s", async (_, sent, wanted, index) => {
  const reply = await app.fetch(new Request(`http://localhost/${index}?v${sent}`));
  const { query } = (await reply.json()) as { query: { v: unknown } };
  expect(reply.status === 400 ? REFUSED : query.v).toEqual(wanted);
});

test("a multipart field is a file behind a reference and within a list", async () => {
  const body = new FormData();
  body.append("scan", new File(["abc"], "a.png", { type: "image/png" }));
  body.append("pages", new File(["d"], "b.txt", { type: "text/plain" }));
  body.append("count", "2");
  const reply = await app.fetch(new Request("http://localhost/upload", { method: "POST", body }));
  expect(await reply.json()).toMatchObject({
    body: { scan: { name: "a.png", size: 3 }, pages: [{ name: "b.txt", size: 1 }], count: 2 },
  });
});

test("shapes compile, and files are typed as files", async () => {
  const { files } = await generateFiles(given, { int64: "bigint" });
  const use =
    "export const sizes = ({ body }: UploadRequest): number[] => [body.scan, ...(body.pages ?? [])].map((file) => file.size);";
  files.set("use.ts", `import type { UploadRequest } from "./views/upload.js";\n${use}`);
  expect(typeErrors(files)).toEqual([]);
});

test("OPTIONS names the fields that a client may send", async () => {
  const text = await (await app.fetch(new Request("http://localhost/upload", { method: "OPTIONS" }))).text();
  expect(text).toContain('"required":{"scan":"string"},"optional":{"pages":"array","count":"integer"}');
});
