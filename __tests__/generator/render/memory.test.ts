import fc from "fast-check";
import type { OutputSettings } from "../../../generator/config/settings.js";
import { modelOf, renderApi } from "../../../generator/pipeline.js";
import { Memory } from "../../../generator/render/context/memory.js";
import { document, integer, json, object, operation, ref, string } from "../../support/documents.js";

const manyProperties = (): object => Object.fromEntries([..."abcdefghij"].map((name) => [name, { ...string }]));
const replying = (id: string, schema: object): object => ({
  get: operation(id, { responses: { 200: { description: "OK", ...json(schema) } } }),
});

/** Each choice changes some module's code from afar: through a reference, a name, a count of uses or an option. */
const CHOICES = {
  leaf: [
    string,
    integer,
    { ...string, format: "date-time" },
    { ...string, readOnly: true },
    { ...string, default: "" },
  ],
  isReplied: [true, false],
  hasNamesake: [false, true],
  repeats: [2, 3],
  repeatedTitle: ["First", "Second"],
  isReversed: [false, true],
  summary: ["One", "Two"],
  sharedHeader: [string, integer],
  children: [["Cat"], ["Cat", "Dog"]],
  options: [
    {},
    { undeclared: "drop", dates: "date" },
    { importEnding: ".ts" },
    { baseClass: { name: "B", from: "b" } },
  ],
} as const;

type Choice = { [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number] };

const FIRST = Object.fromEntries(Object.entries(CHOICES).map(([name, [first]]) => [name, first])) as Choice;

function settingsOf(choice: Choice): OutputSettings {
  const members = Object.entries({ leaf: ref("leaf"), next: ref("Outer"), count: integer });
  const repeated = (): object => object(manyProperties(), { title: choice.repeatedTitle });
  const holders = Array.from({ length: choice.repeats }, (_, index) => [
    `Holder${index}`,
    object({ [`held${index}`]: repeated() }),
  ]);
  const shared = { $ref: "#/components/responses/Failure" };
  const paths = {
    "/outer": { post: operation("postOuter", { summary: choice.summary, requestBody: json(ref("Outer")) }) },
    "/inline": { post: operation("postInline", { requestBody: json(object({ held: repeated() })) }) },
    "/reply": replying("getReply", choice.isReplied ? ref("Inner") : string),
    "/pet": replying("getPet", ref("Pet")),
    "/shared": { get: operation("getShared", { responses: { 400: shared } }) },
    "/still": { get: operation("getStill", { parameters: [{ name: "q", in: "query", schema: string }] }) },
  };
  const schemas = {
    leaf: choice.leaf,
    ...(choice.hasNamesake && { Leaf: integer }),
    Inner: object(Object.fromEntries(choice.isReversed ? members.toReversed() : members)),
    Outer: object({ inner: ref("Inner") }),
    Pet: object({ kind: string }, { required: ["kind"], discriminator: { propertyName: "kind" } }),
    ...Object.fromEntries(choice.children.map((name) => [name, { allOf: [ref("Pet"), object({ [name]: string })] }])),
    ...Object.fromEntries(holders),
  };
  const components = {
    schemas,
    headers: { Wait: { schema: choice.sharedHeader } },
    responses: {
      Failure: { description: "No", headers: { Wait: { $ref: "#/components/headers/Wait" } }, ...json(ref("leaf")) },
    },
  };
  const webhooks = { made: { post: operation("made", { requestBody: json(ref("Outer")) }) } };
  const given = JSON.parse(JSON.stringify(document(paths, { components, webhooks })));
  return { spec: "<document>", document: given, cwd: "/", out: "/api", runtime: "runtime", ...choice.options };
}

async function build(choice: Choice, memory?: Memory) {
  const settings = settingsOf(choice);
  const modelled = await modelOf(settings, { memory });
  const { files } = await renderApi(modelled, settings, { memory });
  return { api: modelled.contexts.api, outcome: { files, warnings: modelled.warnings } };
}

const EDITS = Object.entries(CHOICES).flatMap(([name, values]) => values.slice(1).map((value) => ({ [name]: value })));

test.each(EDITS)("after the edit %j and after undoing it, a rebuild is what a fresh build is", async (edit) => {
  const memory = new Memory();
  const first = await build(FIRST, memory);
  const fresh = await build({ ...FIRST, ...edit });
  expect((await build({ ...FIRST, ...edit }, memory)).outcome).toEqual(fresh.outcome);
  expect((await build(FIRST, memory)).outcome).toEqual(first.outcome);
});

test("so it is after a series of edits", async () => {
  const series = fc.array(fc.constantFrom(...EDITS), { minLength: 5, maxLength: 5 });
  const property = fc.asyncProperty(series, async (edits) => {
    const memory = new Memory();
    let choice = { ...FIRST, options: CHOICES.options[1] } as Choice;
    for (const edit of [{}, ...edits]) {
      choice = { ...choice, ...edit };
      expect((await build(choice, memory)).outcome).toEqual((await build(choice)).outcome);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 4 });
});

test("only the modules that an edit reaches are written again", async () => {
  const memory = new Memory();
  const modulesOf = async (choice: Choice): Promise<{ file: string; functions: unknown }[]> => {
    const { api } = await build(choice, memory);
    return [...api.schemas, ...api.views];
  };
  const before = await modulesOf(FIRST);
  const after = await modulesOf({ ...FIRST, isReversed: true });
  const written = after.filter(({ functions }, index) => functions !== before[index]!.functions);
  expect(written.map(({ file }) => file)).toEqual(["inner", "outer", "outer", "reply"]);
});
