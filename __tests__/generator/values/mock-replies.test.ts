import type { Diagnostic } from "../../../generator/diagnostics/diagnostic.js";
import { document, integer, json, object, ref, string } from "../../support/documents.js";
import { generateFiles, requireFrom } from "../../support/generated.js";

const get = (responses: object, more: object = {}): object => ({ get: { responses, ...more } });
const reply = (more: object = {}): object => ({ description: "A reply", ...more });
const content = (type: string, media: object): object => get({ 200: reply({ content: { [type]: media } }) });
const pet = (more: object): object => reply({ content: { "application/json": { schema: ref("Pet"), ...more } } });
const problem = object({ title: { ...string, example: "Oops" } }, { required: ["title"] });
const jsonData = { ...string, contentMediaType: "application/json", contentSchema: ref("Pet") };
const event = object({ event: { const: "born" }, data: jsonData }, { required: ["event", "data"] });

const given = document(
  {
    "/pets": get(
      {
        200: pet({
          examples: {
            broken: { value: { id: "seven" } },
            rex: { value: { id: 7, name: "Rex", pin: "1234" } },
            "two; words": { value: '{ "id": 8, "name": "Tom" }' },
          },
        }),
        400: reply(),
        404: reply({
          content: { "application/json": { schema: problem, examples: { gone: { value: { title: "Gone" } } } } },
        }),
        "4XX": reply(json(problem)),
      },
      { parameters: [{ name: "limit", in: "query", schema: integer }] },
    ),
    "/plain": get({ 200: pet({}) }),
    "/ranged": get({ "2XX": reply(json(integer)), default: reply(json(problem)) }),
    "/default": get({ 400: reply(), default: reply(json(integer)) }),
    "/headers": get({
      204: reply({
        headers: {
          Location: { required: true, schema: { ...string, format: "uri" } },
          "X-Rate": { required: true, schema: { ...integer, minimum: 10 }, example: 3 },
          "X-Line": { required: true, schema: string, example: "a\r\nb: c" },
          "X-Shown": { schema: string, example: "yes" },
          "X-Unsaid": { schema: string },
          Link: { schema: string, example: '</headers?page=2>; rel="next"' },
        },
      }),
    }),
    "/types": get({
      200: reply({
        content: { "application/json": { schema: ref("Pet") }, "application/xml": { schema: ref("Pet") } },
      }),
    }),
    "/xml": content("application/xml", { schema: object({ "a b": { ...string, example: "<&" } }) }),
    "/text": content("text/plain", { schema: string, example: "pong" }),
    "/structured-text": content("text/plain", { schema: object({ a: integer }) }),
    "/range": content("*/*", { schema: object({ a: integer }) }),
    "/form": content("application/x-www-form-urlencoded", { schema: object({ a: integer }) }),
    "/file": content("application/octet-stream", {}),
    "/image": content("image/*", {}),
    "/lines": content("application/jsonl", { itemSchema: ref("Pet") }),
    "/given-lines": content("application/jsonl", { itemSchema: integer, example: "4\n5\n" }),
    "/events": content("text/event-stream", { itemSchema: event }),
    "/given-events": content("text/event-stream", {
      itemSchema: event,
      example: 'event: born\ndata: {"id":2,"name":"B"}\n\n',
    }),
    "/bare-events": content("text/event-stream", { schema: object({ a: integer }) }),
    "/impossible": get({
      200: reply(json(object({ a: { ...integer, minimum: 2, maximum: 1 } }, { required: ["a"] }))),
    }),
  },
  {
    components: {
      schemas: {
        Pet: object(
          { id: integer, name: string, pin: { ...string, writeOnly: true } },
          { required: ["id", "name", "pin"] },
        ),
      },
    },
  },
);

const SAMPLE = '{"id":1,"name":"string"}';
let diagnostics: Diagnostic[];
let ask: (path: string, headers?: Record<string, string>) => Promise<Response>;

beforeAll(async () => {
  const generated = await generateFiles(given, { mocks: true });
  const load = requireFrom(generated.files);
  const app = load("index").createApp({ notImplemented: load("mocks").mock, validateReplies: true });
  ({ diagnostics } = generated);
  ask = (path, headers) => app.fetch(new Request(`http://localhost${path}`, { headers }));
});

test.each([
  ["/pets", undefined, 200, '{"id":7,"name":"Rex"}'],
  ["/pets", "example=broken", 200, SAMPLE],
  ["/pets", 'respond-async, Example="two; words"', 200, '{"id":8,"name":"Tom"}'],
  ["/pets", "example=gone", 404, '{"title":"Gone"}'],
  ["/pets", "code=404; example=gone", 404, '{"title":"Gone"}'],
  ["/pets", "code=400", 400, ""],
  ["/pets", "code=409", 409, '{"title":"Oops"}'],
  ["/plain", undefined, 200, SAMPLE],
  ["/ranged", undefined, 200, "1"],
  ["/ranged", "code=503", 503, '{"title":"Oops"}'],
  ["/default", undefined, 200, "1"],
])("%s with Prefer: %s", async (path, prefer, status, text) => {
  const answer = await ask(path, prefer ? { prefer } : {});
  expect([answer.status, await answer.text()]).toEqual([status, text]);
  expect(answer.headers.get("vary")).toContain("Prefer");
});

test.each([
  ["code=500", "It declares: 200, 400, 404, 4XX."],
  ["code=4XX", "It declares: 200, 400, 404, 4XX."],
  ["example=constructor", "rex (200), two; words (200), broken (200), gone (404)"],
  ["code=404, example=rex", "There are: gone (404)."],
])("Prefer: %s is refused, with what there is", async (prefer, detail) => {
  const answer = await ask("/pets", { prefer });
  expect(await answer.json()).toMatchObject({ status: 400, detail: expect.stringContaining(detail) });
});

test.each([
  ["/xml", "application/xml", "<root><a_b>&#60;&#38;</a_b></root>"],
  ["/text", "text/plain", "pong"],
  ["/structured-text", "text/plain", '{"a":1}'],
  ["/range", "application/json", '{"a":1}'],
  ["/form", "application/x-www-form-urlencoded", "a=1"],
  ["/file", "application/octet-stream", "binary"],
  ["/image", "image/png", expect.stringMatching(/^.PNG\r\n/)],
  ["/lines", "application/jsonl", `${SAMPLE}\n`],
  ["/given-lines", "application/jsonl", "4\n5\n"],
  ["/events", "text/event-stream", `event: born\ndata: ${SAMPLE}\n\n`],
  ["/given-events", "text/event-stream", 'event: born\ndata: {"id":2,"name":"B"}\n\n'],
  ["/bare-events", "text/event-stream", 'data: {"a":1}\n\n'],
])("%s is sent as %s", async (path, type, text) => {
  const answer = await ask(path);
  expect([answer.headers.get("content-type")?.split(";")[0], await answer.text()]).toEqual([type, text]);
});

test("Accept chooses the media type", async () => {
  expect(await (await ask("/types")).text()).toBe(SAMPLE);
  expect(await (await ask("/types", { accept: "application/xml" })).text()).toBe(
    "<Pet><id>1</id><name>string</name></Pet>",
  );
});

test("headers that are required or have an example are sent, with valid values", async () => {
  expect(Object.fromEntries((await ask("/headers")).headers)).toEqual({
    location: "https://example.com/",
    vary: "Prefer",
    "x-line": "string",
    "x-rate": "10",
    "x-shown": "yes",
  });
});

test("the request is validated first", async () => {
  expect(await (await ask("/pets?limit=x")).json()).toMatchObject({ errors: [{ pointer: "/limit" }] });
});

test("an invalid example and a schema without a value get a warning at their place", () => {
  const own = diagnostics.filter(({ code }) => code === "invalid-example" || code === "no-mock-value");
  expect(own.map(({ code, pointer }) => [code, pointer]).sort()).toEqual([
    ["invalid-example", expect.stringMatching(/^\/paths\/~1pets\/.*\/examples\/broken/)],
    ["no-mock-value", expect.stringMatching(/^\/paths\/~1impossible\//)],
  ]);
});
