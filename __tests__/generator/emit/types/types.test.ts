import { document, integer, object, ref, string } from "../../../support/documents.js";
import { generateFiles, requireFrom } from "../../../support/generated.js";
import { compileLines } from "./compile.js";

const int64 = { type: "integer", format: "int64" };
const array = (items: object): object => ({ type: "array", items });
const twelve = { oneOf: Array.from("abcdefghijkl", (name) => object({ [name]: string }, { required: [name] })) };

const schemas = {
  Cat: object({ kind: string, lives: integer }, { required: ["kind", "lives"] }),
  Dog: object({ good: { type: "boolean" } }, { required: ["good"] }),
  Pet: { oneOf: [ref("Cat"), ref("Dog")], discriminator: { propertyName: "kind", mapping: { cat: "Cat" } } },
  Shape: object({ kind: string }, { required: ["kind"], discriminator: { propertyName: "kind" } }),
  Round: { allOf: [ref("Shape"), object({ radius: integer }, { required: ["radius"] })] },

  Account: object(
    {
      id: { ...integer, readOnly: true },
      name: { ...string, description: "What others see. */ Not code.", deprecated: true },
      role: { ...string, default: "member" },
      password: { ...string, writeOnly: true },
    },
    { required: ["id", "name", "password"], description: "Someone who can sign in." },
  ),
  Team: object({ members: array(ref("Account")), owner: { anyOf: [ref("Account"), string] } }),
  Plain: object({ size: integer, secret: { ...string, writeOnly: true }, bad: { ...integer, default: "x" } }),
  Base: object({ id: integer, tags: array(string), key: string, deep: object({ a: integer }) }, { required: ["key"] }),
  Strict: { allOf: [ref("Base"), { required: ["id", "deep"] }] },
  Needs: { required: ["tags"] },
  Joined: { allOf: [ref("Needs"), ref("Base")] },
  Marked: { allOf: [ref("Strict"), { properties: { id: { readOnly: true }, key: { writeOnly: true } } }] },
  Defaulted: { allOf: [ref("Base"), { properties: { tags: { default: [] } } }] },
  Extended: { allOf: [ref("Account"), object({ extra: string })] },
  Either: object({ a: string, b: integer }, { oneOf: [{ required: ["a"] }, { required: ["b"] }] }),
  Conditional: object(
    { a: string },
    JSON.parse('{ "if": { "required": ["a"] }, "then": { "properties": { "b": {} } } }'),
  ),

  Labels: object({ count: integer }, { required: ["count"], additionalProperties: string }),
  Patterned: { type: "object", patternProperties: { "^x-": integer }, additionalProperties: false },
  Empty: { type: "object", additionalProperties: false },
  Pair: { type: "array", prefixItems: [string, integer], minItems: 1, items: false },
  Row: { type: "array", prefixItems: [string], minItems: 1, items: integer },
  Maybe: { nullable: true, allOf: [ref("Cat")] },
  Surely: { type: "object", allOf: [ref("Maybe")] },
  State: { type: "string", enum: ["open", "shut", null] },
  Fixed: { const: { a: [1, "b"] } },

  Json: { anyOf: [string, array(ref("Json")), { type: "object", additionalProperties: ref("Json") }] },
  Chain: object({ next: { allOf: [ref("Chain")], required: ["next"] }, size: { ...integer, default: 1 } }),
  Wide: { allOf: [twelve, twelve, twelve, twelve, twelve] },
  Input: object({ text: string }),
  Job: object({ id: { ...string, readOnly: true }, input: ref("Input") }, { required: ["input"] }),

  Book: object({ title: string }, { required: ["title"] }),
  Page: object({ data: array({ type: "object" }), meta: { type: "object" } }, { required: ["data"] }),
  BookPage: { allOf: [ref("Page"), { properties: { data: array(ref("Book")) } }] },
  Shelf: { type: "object", patternProperties: { "^(.*)$": ref("Book") } },
  Notes: { type: "object", patternProperties: { "^x-": integer } },
  Rest: { allOf: [ref("Book")], unevaluatedProperties: integer },
  Sealed: object({ count: integer }, { unevaluatedProperties: { not: {} } }),
  Locked: object({ name: string }, { additionalProperties: false }),
  Beyond: { allOf: [ref("Locked"), object({ extra: string })] },
  Rig: { anyOf: [{ ...string, enum: ["sloop", "ketch"] }, string] },
  Stage: { anyOf: [ref("State"), string] },
  Payment: object(
    { method: { enum: ["card", "cash", "bank"] }, number: string },
    JSON.parse(`{ "required": ["method"], "allOf": [
      { "if": { "properties": { "method": { "const": "card" } } }, "then": { "required": ["number"] } },
      { "if": { "properties": { "method": { "const": "bank" } } },
        "then": { "required": ["iban"], "properties": { "iban": { "type": "string" } } } }
    ] }`),
  ),
  Chosen: { required: ["id"], oneOf: [ref("Account")] },
  Left: object({ next: ref("Left"), a: string }),
  Right: object({ next: ref("Right"), b: string }),
  Both: { allOf: [ref("Left"), ref("Right")] },
  Stamped: { allOf: [ref("Base"), { properties: { key: { format: "date-time" } } }] },
  When: { ...string, anyOf: [{ format: "date-time" }, { const: "now" }] },

  Count: integer,
  Ids: object({ id: int64, count: { ...ref("Count"), format: "int64" }, text: { ...int64, type: "string" } }),
  Level: { ...int64, enum: [1, 2] },
};

const COMPILE = [
  'const p = given<S.Pet>(); switch (p.kind) { case "cat": is<number>(p.lives); break; case "Dog": is<boolean>(p.good); }',
  'const s = given<S.Shape>(); switch (s.kind) { case "Round": if ("radius" in s) is<number>(s.radius); }',
  'is<S.Account>({ id: 1, name: "a" })',
  'is<S.Account.Input>({ name: "a", password: "b" })',
  "is<string>(given<S.Account.Filled>().role)",
  "is<string | undefined>(given<S.Team.Filled>().members?.map((member) => member.role.trim())[0])",
  "is<{ id: number; deep: { a?: number } }>(given<S.Strict>())",
  "is<string[]>(given<S.Joined>().tags)",
  'is<S.Marked>({ id: 1, deep: {} }); is<S.Marked.Input>({ key: "a", deep: {} })',
  "is<string[]>(given<S.Defaulted.Filled>().tags)",
  "is<string>(given<S.Extended.Filled>().role)",
  'is<S.Either>({ a: "a" }); is<S.Either>({ b: 1 })',
  'is<S.Conditional>({ a: "a", b: 1 })',
  'is<S.Labels>({ count: 1, colour: "red" }); is<number>(given<S.Labels>().count)',
  'is<S.Patterned>({ "x-a": 1 }); is<S.Empty>({})',
  'is<S.Pair>(["a"]); is<S.Pair>(["a", 1]); is<S.Row>(["a", 1, 2])',
  'is<S.Maybe>(null); is<"open" | "shut">(given<S.State>()); is<S.Fixed>({ a: [1, "b"] })',
  'is<S.Json>({ a: ["b", { c: [] }] })',
  "is<number | undefined>(given<S.Chain.Filled>().next?.next.next.size)",
  'is<S.Wide>({ a: "a" })',
  'is<S.Job.Input>({ input: { text: "a" } })',
  "is<S.BookPage>({ data: given<S.Book[]>() }); is<string[]>(given<S.BookPage>().data.map((book) => book.title))",
  "is<S.Page>(given<S.BookPage>()); is<S.Page>({ data: given<S.Book[]>(), meta: given<S.Book>() })",
  'is<unknown>(given<S.Page>().meta?.["a"]); is<S.Page>(given<S.Page.Input>())',
  'is<string | undefined>(given<S.Shelf>()["a"]?.title); is<number | undefined>(given<S.Notes>()["x-a"])',
  'is<S.Notes>({ "x-a": 1, b: true }); is<S.Rest>({ title: "a", pages: 1 })',
  'is<S.Beyond>({ name: "a", extra: "b" })',
  'is<[Extract<S.Rig, "sloop">, S.Rig, Extract<S.Stage, "open">]>(["sloop", "junk", "open"])',
  'const p = given<S.Payment>(); if (p.method === "card") is<string>(p.number); if (p.method === "bank") is<string>(p.iban)',
  'is<S.Payment>({ method: "cash" })',
  'is<S.Chosen.Input>({ name: "a", password: "b" })',
  'is<S.Both>({ next: { a: "a", next: { next: { next: { next: { b: "b" } } } } } }); is<S.Left>(given<S.Both>())',
  'is<Date>(given<S.Stamped>().key); is<S.When[]>([new Date(), "now"])',
  'is<S.Ids>({ id: 1n, count: 2n, text: "3" }); is<S.Level>(2n)',
];

/** Each with a part of the compiler's message, so that it fails for the right reason. */
const REFUSE = [
  ['const p = given<S.Pet>(); if (p.kind === "cat") p.good;', "'good' does not exist"],
  ['is<S.Pet>({ kind: "eel", good: true })', '"eel"'],
  ['is<S.Account>({ name: "a" })', "'id' is missing"],
  ['is<S.Account.Input>({ name: "a" })', "'password' is missing"],
  ["given<S.Account.Filled>().id", "'id' does not exist"],
  ["is<string>(given<S.Account.Input>().role)", "undefined"],
  ['const { owner } = given<S.Team.Filled>(); if (typeof owner === "object") is<string>(owner.role)', "undefined"],
  ["given<S.Plain.Input>()", "Plain"],
  ["given<S.Defaulted.Input>()", "Input"],
  ['is<S.Strict>({ key: "a", id: 1 })', "'deep' is missing"],
  ["given<S.Marked.Input>().id", "'id' does not exist"],
  ["is<S.Either>({})", "not assignable"],
  ["is<S.Labels>({ count: 1, colour: true })", "boolean"],
  ['is<S.Patterned>({ "x-a": "b" })', "string"],
  ["is<S.Empty>({ a: 1 })", "never"],
  ['is<S.Pair>(["a", 1, 2])', "3 element"],
  ["is<S.Row>([])", "0 element"],
  ["is<S.Surely>(null)", "null"],
  ["is<S.Json>({ a: [1] })", "number"],
  ["is<S.BookPage>({ data: [{}] })", "'title' is missing"],
  ['is<string>(given<S.Page.Input>().meta?.["a"])', "unknown"],
  ['is<S.Notes>({ "x-a": "b" })', "string"],
  ['is<S.Rest>({ title: "a", pages: true })', "boolean"],
  ["is<S.Sealed>({ cuont: 1 })", "'cuont' does not exist"],
  ['is<S.Payment>({ method: "card" })', "'number' is missing"],
  ['is<S.When>("later")', '"later"'],
  ["is<S.Ids>({ id: 1 })", "bigint"],
  ["is<S.Level>(3n)", "3n"],
] as const;

let files: Map<string, string>;
let result: ReturnType<typeof compileLines>;

beforeAll(async () => {
  ({ files } = await generateFiles(document({}, { components: { schemas } }), { int64: "bigint", dates: "date" }));
  // With this option on, `undefined` cannot leak out of an optional property, which would hide faults.
  result = compileLines(files, [...COMPILE, ...REFUSE.map(([line]) => line)], { exactOptionalPropertyTypes: false });
});

test("the types compile, and none is `any`", () => {
  expect(result.inSchemas).toEqual([]);
  expect([...files.values()].filter((source) => /[:|&=<] ?any\b/.test(source))).toEqual([]);
});

test.each(COMPILE.map((line, index) => [line, index] as const))("compiles: %s", (_, index) => {
  expect(result.byLine[index]).toEqual([]);
});

test.each(REFUSE.map((row, index) => [...row, index] as const))("is refused: %s", (_, reason, index) => {
  expect(result.byLine[COMPILE.length + index]).toEqual([expect.stringContaining(reason)]);
});

test("a schema's declarations are laid out with their comments", () => {
  expect(files.get("schemas/account.ts")).toContain(`/** Someone who can sign in. */
export interface Account {
  id: number;
  /**
   * What others see. *\\/ Not code.
   * @deprecated
   */
  name: string;
  role?: string;
  /** Never sent. */
  password?: string;
}
`);
  expect(files.get("schemas/account.ts")).toContain(`  interface Filled extends Input {
    role: string;
  }`);
  expect(files.get("schemas/extended.ts")).toContain("export interface Extended extends Account {");
});

test("a refined property has one type", () => {
  expect(files.get("schemas/book-page.ts")).toContain(`export interface BookPage extends Without<Page, "data"> {
  data: Book[];
}`);
});

test("an enum has its values at run time", () => {
  const load = requireFrom(files);
  const { stateValues, levelValues, rigValues } = load("schemas/index");
  expect([stateValues, levelValues, rigValues]).toEqual([
    ["open", "shut"],
    [1n, 2n],
    ["sloop", "ketch"],
  ]);
  expect(load("schemas/payment").paymentMethodValues).toEqual(["card", "cash", "bank"]);
});
