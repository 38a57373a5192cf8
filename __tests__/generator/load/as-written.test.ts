import { appFrom, generateFiles } from "../../support/generated.js";
import { generateFrom, HEAD, taking } from "./loading.js";

async function faultsOf(app, body): Promise<string[]> {
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  const reply = await app.fetch(new Request("http://localhost/things", init));
  return reply.status === 400 ? (await reply.json()).errors.map(({ pointer }) => pointer) : [];
}

describe("YAML without quotes", () => {
  test("keys and required names keep their digits", async () => {
    const app = await appFrom(
      taking(
        "{ required: [010], properties: { 010: { type: string }, 1.10: { type: string }, 1.1: {}, True: false } }",
      ),
    );
    expect(await faultsOf(app, { "010": 5, "1.10": 5, "1.1": 5, True: 1 })).toEqual(["/010", "/1.10", "/True"]);
    expect(await faultsOf(app, { "010": "a" })).toEqual([]);
  });

  test("a string's enum is text, and a number's stays a number, also through an alias", async () => {
    const app = await appFrom(
      taking("{ properties: { a: { type: string, enum: &e [010, 1.10] }, b: { type: number, enum: *e } } }"),
    );
    expect(await faultsOf(app, { a: "010", b: 1.1 })).toEqual([]);
    expect(await faultsOf(app, { a: "10", b: "010" })).toEqual(["/a", "/b"]);
  });

  test("names, tags and versions keep their digits, also under an overlay", async () => {
    const api = `openapi: 3.1.0
info: { title: 007, version: 1.10 }
paths:
  /a:
    get: { operationId: 010, tags: [1.50], parameters: [{ name: 0x1F, in: query, schema: { maximum: 010 } }] }`;
    const files = {
      "api.yaml": api,
      "o.yaml": "overlay: 1.0.0\nactions: [{ target: $.info, update: { version: 2.20 } }]",
    };
    const { output } = await generateFrom(files, {
      overlays: ["o.yaml"],
      description: true,
      filter: { tags: ["1.50"] },
    });
    for (const text of ['"007"', '"2.20"', '"010"', '"0x1F"'])
      expect(output["description.ts"].replaceAll("\\", "")).toContain(text);
    expect(output["views/a.ts"]).toContain("maximum: 10");
  });

  test("a warning below such a key has its line", async () => {
    const text = `${HEAD}components:\n  schemas:\n    1.10:\n      maximum: 1.0\n      title: 010\n      typ: string\n`;
    expect((await generateFrom({ "api.yaml": text })).brief).toEqual(["warning unknown-keyword api.yaml:8"]);
  });
});

describe("a reference in place of properties", () => {
  const withFields = (fields) =>
    `${taking("{ properties: { $ref: '#/x-fields', own: { type: string } } }")}x-fields: ${fields}`;

  test("is followed, also where the properties contain themselves", async () => {
    const app = await appFrom(withFields("{ n: { type: integer }, next: { properties: { $ref: '#/x-fields' } } }"));
    expect(await faultsOf(app, { own: 1, next: { next: { next: { n: "x" } } } })).toEqual([
      "/next/next/next/n",
      "/own",
    ]);
  });

  test.each(["7", "{ $ref: '#/x-fields' }", "{ $ref: '#/nothing' }"])("to %s is an error", async (fields) => {
    const { diagnostics } = await generateFrom({ "api.yaml": withFields(fields) });
    expect(diagnostics.filter(({ severity }) => severity === "error")).toMatchObject([{ file: "api.yaml" }]);
  });
});

test("in Swagger 2.0, Authorization is a parameter like any other", async () => {
  const parameters = [{ name: "Authorization", in: "header", type: "string", required: true }];
  const get = { parameters, responses: { 200: { description: "OK" } } };
  const app = await appFrom({ swagger: "2.0", info: { title: "T", version: "1" }, paths: { "/me": { get } } });
  expect((await app.fetch(new Request("http://localhost/me"))).status).toBe(400);
  expect((await app.fetch(new Request("http://localhost/me", { headers: { authorization: "a" } }))).status).toBe(200);
});

describe("a dangling reference", () => {
  const body = (schema) => `{ post: { requestBody: { content: { application/json: { schema: ${schema} } } } } }`;
  const rest = `components: { schemas: { Event: { properties: { a: { $ref: '#/components/schemas/Gone' } } } } }\n`;
  const event = body("{ $ref: '#/components/schemas/Event' }");

  test.each([
    `webhooks: { bad: ${event}, good: ${body("{ type: string }")} }`,
    `webhooks: { bad: { $ref: gone.yaml }, good: ${body("{ type: string }")} }`,
    `webhooks: { bad: { post: { requestBody: { $ref: '#/gone' } } }, good: ${body("{ type: string }")} }`,
    `paths: { /a: { get: { callbacks: { bad: { x: ${event} }, worse: { $ref: '#/gone' }, good: { x: ${body("{}")} } } } } }`,
  ])("that only a payload uses is a warning, and loses that payload: %#", async (part) => {
    const { files, diagnostics } = await generateFiles(`${HEAD}${rest}${part}`);
    expect(diagnostics.map(({ severity }) => severity)).toContain("warning");
    expect([...files.keys()].filter((name) => /bad|worse|good/.test(name))).toEqual([expect.stringContaining("good")]);
  });

  test("that a route uses too is an error", async () => {
    const { brief } = await generateFrom({
      "api.yaml": `${HEAD}${rest}webhooks: { a: ${event} }\npaths: { /a: ${event} }`,
    });
    expect(brief).toEqual(["error dangling-reference api.yaml:3"]);
  });
});
