/** Values that would arrive as others, and streams and keys as other people's servers handle them. */
import type { Exports } from "../support/generated.js";
import { all, documentOf, loadClient } from "./project.js";

const text = { type: "string" };
const list = { type: "array", items: text };
const time = { type: "string", format: "date-time" };
const orNull = (type: string) => ({ type: [type, "null"] });
const done = { responses: { 204: { description: "Done" } } };
const giving = (type: string, schema: object) => ({
  responses: { 200: { description: "OK", content: { [type]: { schema } } }, ...done.responses },
});
const inPath = (...names: string[]) => names.map((name) => ({ name, in: "path", required: true, schema: text }));
const fields = {
  schema: {
    type: "object",
    properties: { note: orNull("string"), tags: orNull("array"), count: orNull("integer"), json: orNull("string") },
    anyOf: [{ properties: { inBranch: orNull("string") } }],
  },
  encoding: { json: { contentType: "application/json" } },
};

const DOCUMENT = documentOf(
  {
    "/files/{name}.{ending}/{width}x{height}": {
      get: { operationId: "getFile", parameters: inPath("name", "ending", "width", "height"), ...done },
    },
    "/search": {
      get: {
        operationId: "search",
        parameters: [
          { name: "q", in: "query", required: true, schema: orNull("string") },
          { name: "page", in: "query", required: true, schema: orNull("integer") },
          { name: "filter", in: "query", content: { "application/json": { schema: { type: "object" } } } },
          { name: "tags", in: "query", explode: false, schema: list },
          { name: "by", in: "query", style: "deepObject", schema: { type: "object" } },
          { name: "X-Name", in: "header", schema: text },
          { name: "X-Names", in: "header", schema: list },
        ],
        ...done,
      },
    },
    "/form": {
      post: {
        operationId: "submit",
        requestBody: { content: { "application/x-www-form-urlencoded": fields, "multipart/form-data": fields } },
        ...done,
      },
    },
    "/time": {
      get: { operationId: "getTime", ...giving("application/json", time) },
      put: { operationId: "putTime", requestBody: { content: { "application/json": { schema: time } } }, ...done },
    },
    "/events": { get: { operationId: "watch", ...giving("text/event-stream", text) } },
    "/key": { get: { operationId: "withKey", security: [{ key: [] }], ...done } },
  },
  { components: { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } } } },
);

let api: Exports;
beforeAll(async () => (api = await loadClient(DOCUMENT, { dates: "date" })));

function answering(answers: Response[] = [], options: object = {}) {
  const sent: Request[] = [];
  const fetch = (request: Request): Response => answers[sent.push(request) - 1] ?? new Response(null, { status: 204 });
  return { sent, client: api.createClient({ baseUrl: "http://localhost", fetch, ...options }) };
}
const reply = (body: string, type: string) => new Response(body, { headers: { "content-type": type } });

test.each([
  [{ query: { filter: { size: NaN } } }, "filter cannot be NaN."],
  [{ query: { filter: { since: new Date(NaN) } } }, "filter cannot be Invalid Date."],
  [{ query: { by: { size: [Infinity] } } }, "by cannot be Infinity."],
  [{ query: { tags: [""] } }, 'tags cannot be [""]'],
  [{ headers: { "x-names": [""] } }, 'x-names cannot be [""]'],
  [{ headers: { "x-name": "a " } }, "x-name cannot start or end with white space."],
  [{ headers: { "x-names": ["a", "\tb"] } }, "x-names cannot start or end with white space."],
])("%j is refused", async (request, message) => {
  const { client, sent } = answering();
  await expect(api.search(client, request)).rejects.toMatchObject({
    name: "TypeError",
    message: expect.stringContaining(message),
  });
  expect(sent).toEqual([]);
});

test("a body that cannot be encoded is a TypeError too", () =>
  expect(api.putTime(answering().client, { body: new Date(NaN) })).rejects.toMatchObject({ name: "TypeError" }));

test("variables of one segment stay apart", async () => {
  const { client, sent } = answering();
  const params = { name: "a.b", ending: "tar.gz", width: "x", height: "2" };
  await api.getFile(client, { params });
  expect(new URL(sent[0]!.url).pathname).toBe("/files/a.b.tar%2Egz/xx2");
  await expect(api.getFile(client, { params: { ...params, height: "2x3" } })).rejects.toThrow('height cannot hold "x"');
});

test("a required parameter's null does not become a string", async () => {
  const { client, sent } = answering();
  await api.search(client, { query: { q: null, page: null } });
  expect(new URL(sent[0]!.url).search).toBe("?page=null");
});

test.each(["application/x-www-form-urlencoded", "multipart/form-data"])("nor does a null in %s", async (mediaType) => {
  const { client, sent } = answering();
  await api.submit(client, { mediaType, body: { note: null, tags: null, inBranch: null, count: null, json: null } });
  expect(Object.fromEntries(await sent[0]!.formData())).toEqual({ count: "null", json: "null" });
});

test("a day that does not exist is not taken for a later one", async () => {
  const timeOn = (day: string) => api.getTime(answering([reply(`"${day}T23:00:00-02:00"`, "application/json")]).client);
  expect((await timeOn("2024-02-29")).body).toEqual(new Date("2024-03-01T01:00:00Z"));
  for (const day of ["2023-02-29", "2024-04-31"]) await expect(timeOn(day)).rejects.toMatchObject({ reason: "body" });
});

test("followEvents heeds an id and a retry that come without data", async () => {
  const { client, sent } = answering([reply("retry: 1\n\nid: 1\ndata: a\n\nid: 2\n\nid: 3\n", "text/event-stream")]);
  const events = await all(api.followEvents(client, api.watch, {}, { retryMilliseconds: 3_600_000 }));
  expect([events, sent[1]!.headers.get("last-event-id")]).toEqual([[{ id: "1", data: "a" }], "2"]);
});

test.each([
  ["the call's", {}, { headers: { "x-key": "k" } }],
  ["the client's", { headers: { "X-Key": "k" } }, {}],
])("a key among %s headers stays with its origin", async (_, options, request) => {
  const { client, sent } = answering([Response.redirect("http://other.test/", 307)], options);
  await api.withKey(client, request);
  expect(sent.map(({ headers }) => headers.get("x-key"))).toEqual(["k", null]);
});
