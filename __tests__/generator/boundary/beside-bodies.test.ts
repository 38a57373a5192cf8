/** The boundary in headers, in errors, and for values that JSON has no form of. */
import { NotFound } from "@viewsmith/runtime";
import { createTestClient } from "@viewsmith/runtime/testing";
import { document, integer, json, object, operation, string } from "../../support/documents.js";
import { type Exports, loadGenerated } from "../../support/generated.js";

const instant = { ...string, format: "date-time" };
const note = object({ text: string, at: instant, pin: { ...string, writeOnly: true } }, { required: ["text"] });
const array = (items: object): object => ({ type: "array", items });
const asJson = (schema: object): object => ({ content: { "application/json": { schema } } });

const fields = { schema: object({ count: integer, tags: array(string), note, notes: array(note) }) };
const FORMS = { "application/x-www-form-urlencoded": fields, "multipart/form-data": fields };

const API = document({
  "/form": { get: operation("form", { responses: { 200: { description: "OK", content: FORMS } } }) },
  "/it": {
    post: operation("send", {
      requestBody: { content: { "text/plain": { schema: instant } } },
      responses: {
        200: {
          description: "OK",
          headers: {
            text: { schema: string },
            count: { schema: integer },
            texts: { schema: array(string) },
            map: asJson({ type: "object", additionalProperties: note }),
            table: asJson(array(array(note))),
            pair: asJson({ type: "array", prefixItems: [note] }),
          },
          ...json(object({ counts: { type: "object", additionalProperties: integer }, any: {} })),
        },
        "4XX": { description: "Refused", ...json(note) },
      },
    }),
  },
});
const ROW = { text: "a", at: new Date(0), pin: "1234", hash: "secret" };
const SENT = '{"text":"a","at":"1970-01-01T00:00:00.000Z"}';

let load: Exports;
beforeAll(async () => {
  load = await loadGenerated(API, { undeclared: "drop", dates: "date" });
});

async function ask(options: object): Promise<{ response: Response; logged: string | undefined }> {
  const logger = { error: jest.fn() };
  const app = load("index").createApp({ logger, ...options });
  const response = await app.fetch(new Request("http://localhost/it", { method: "POST" }));
  return { response, logged: logger.error.mock.calls[0]?.[0].err.message };
}
const replying = (reply: object) => ask({ notImplemented: () => ({ status: 200, body: {}, ...reply }) });
const fail = (): never => {
  throw new NotFound();
};

test("a header's maps, tuples and nested lists hold only what is declared", async () => {
  const { response } = await replying({ headers: { map: { key: ROW }, table: [[ROW]], pair: [ROW] } });
  const sent = ["map", "table", "pair"].map((name) => response.headers.get(name));
  expect(sent).toEqual([`{"key":${SENT}}`, `[[${SENT}]]`, `[${SENT}]`]);
});

test.each([
  [{ headers: { text: ROW } }, "header text must be a string"],
  [{ headers: { text: { toJSON: () => ROW } } }, "header text must be a string"],
  [{ headers: { texts: ["a", ROW] } }, "header texts at /1 must be a string"],
  [{ headers: { count: NaN } }, "header count must be an integer"],
  [{ body: { counts: new Map([["a", 1]]) } }, "body at /counts must be a JSON value, not a Map or a Set"],
  [{ body: { any: [new Set([1])] } }, "body at /any/0 must be a JSON value, not a Map or a Set"],
])("%j is a logged 500", async (reply, message) => {
  const { response, logged } = await replying(reply);
  expect([response.status, logged]).toEqual([500, expect.stringContaining(message)]);
});

test("a Date in a header of text is an HTTP date", async () => {
  const { response } = await replying({ headers: { text: new Date(0) } });
  expect(response.headers.get("text")).toBe("Thu, 01 Jan 1970 00:00:00 GMT");
});

test.each([
  ["fits its response is encoded", 404, ROW, SENT],
  ["does not fit keeps its status, and only what is declared", 404, { code: 7, text: 7 }, '{"text":7}'],
  ["has no response is sent as it is", 503, { text: "a", code: 7 }, '{"text":"a","code":7}'],
])("an error that %s", async (_name, status, body, text) => {
  class ItView extends load("views/it").ItViewBase {
    post = fail;
    handleError = () => ({ status, body });
  }
  for (const options of [
    { notImplemented: fail, formatError: () => ({ status, body }) },
    { views: { "/it": ItView } },
  ]) {
    const { response, logged } = await ask(options);
    expect([response.status, await response.text(), logged]).toEqual([status, text, undefined]);
  }
});

test("the test client sends a Date as a body of text", async () => {
  const notImplemented = jest.fn((_request: Exports) => ({ status: 200, body: {} }));
  const client: Exports = createTestClient(load("index").createApp({ notImplemented }));
  await client.expect(200, "send", { body: ROW.at });
  expect(notImplemented.mock.calls[0]![0].body).toEqual(ROW.at);
});

test.each(Object.keys(FORMS))("the test client reads a reply of %s as it is typed", async (mediaType) => {
  const body = { count: 1, tags: ["a", "b"], note: ROW, notes: [ROW] };
  const app = load("index").createApp({ notImplemented: () => ({ status: 200, body, mediaType }) });
  const client: Exports = createTestClient(app);
  const read = { text: "a", at: ROW.at };
  expect((await client.expect(200, "form")).body).toEqual({ ...body, note: read, notes: [read] });
});
