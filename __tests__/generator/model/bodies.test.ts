import { document, integer, json, object, operation, ref, string } from "../../support/documents.js";
import { appFrom, type Exports, generateFiles, loadGenerated } from "../../support/generated.js";

const point = object({ x: integer }, { required: ["x"] });
const binary = { ...string, format: "binary" };
const accepting = (content: object): object =>
  document({ "/a": { post: operation("a", { requestBody: { content } }) } }, { openapi: "3.2.0" });

test.each([
  ["application/vnd.api+json", { schema: point }, "readJson", []],
  ["application/*+json", { schema: point }, "readJson", []],
  ["*/*", { schema: point }, "readJson", []],
  ["*/*", {}, "readBinary", []],
  ["application/x-ndjson", { schema: { type: "array", items: point } }, "readJsonLines", []],
  ["application/jsonl", { itemSchema: point, schema: { maxItems: 3 } }, "readJsonLines", ["unenforced-keyword"]],
  ["text/event-stream", { itemSchema: object({ data: string }) }, "readEvents", []],
  ["text/plain", { schema: integer }, "readText", []],
  ["text/csv", { schema: binary }, "readBinary", []],
  ["application/jwt", {}, "readText", []],
  ["image/png", { schema: { ...string, contentEncoding: "base64" } }, "readText", []],
  ["application/octet-stream", { schema: { ...binary, maxLength: 9 } }, "readBinary", ["unenforced-keyword"]],
  ["multipart/mixed", { schema: point }, "readBinary", ["unparsed-body"]],
  ["application/xml", { schema: point }, "readOther", ["unparsed-body"]],
  ["application/xml", { schema: string }, "readText", []],
  ["text/csv", { schema: { type: "array", items: point } }, "readOther", ["unparsed-body"]],
])("a body of %s with %j goes to %s", async (mediaType, content, reader, warnings) => {
  const { files, diagnostics } = await generateFiles(accepting({ [mediaType]: content }));
  expect(/read: s\.(\w+)/.exec(files.get("views/a.ts")!)?.[1]).toBe(reader);
  expect(diagnostics.map(({ code }) => code)).toEqual(warnings);
});

describe("a reply", () => {
  async function* one(item: unknown): AsyncGenerator<unknown> {
    yield item;
  }
  const secret = object({ x: integer, key: { ...string, writeOnly: true } });
  const jsonData = { ...string, contentMediaType: "application/json", contentSchema: secret };
  const EVENT = 'data: {"x":1}\n\n';

  test.each([
    ["text/event-stream", { itemSchema: object({ data: jsonData }) }, one({ data: { x: 1, key: "k" } }), EVENT],
    ["text/event-stream", { schema: secret }, one({ data: { x: 1, key: "k" } }), EVENT],
    [
      "text/event-stream",
      { schema: object({ data: secret, event: string }) },
      one({ data: { x: 1, key: "k" } }),
      EVENT,
    ],
    ["text/event-stream", { schema: string }, one({ data: "plain" }), "data: plain\n\n"],
    ["application/jsonl", { itemSchema: secret }, one({ x: 1, key: "k" }), '{"x":1}\n'],
    ["application/xml", { schema: point }, "<point/>", "<point/>"],
    ["application/json", { schema: binary }, '{"raw":1}', '{"raw":1}'],
    ["application/json", { schema: string }, "text", '"text"'],
  ])("of %s with %j is sent in its wire form", async (mediaType, content, body, wanted) => {
    const responses = { 200: { description: "", content: { [mediaType]: content } } };
    const given = document({ "/a": { get: { responses } } }, { openapi: "3.2.0" });
    const app = await appFrom(given, { validateReplies: true, notImplemented: () => ({ status: 200, body }) });
    expect(await (await app.fetch(new Request("http://localhost/a"))).text()).toBe(wanted);
  });
});

test("webhooks and callbacks get validators, and no routes", async () => {
  const post = { requestBody: json(ref("Point")) };
  const callbacks = { onMove: { "{$request.body#/url}": { post, put: { requestBody: json(integer) } } } };
  const load = await loadGenerated(
    document(
      { "/a": { post: operation("subscribe", { callbacks }) } },
      { webhooks: { "point.made": { post }, ping: { post: {} } }, components: { schemas: { Point: point } } },
    ),
  );
  const { validatePointMadePayload } = load("webhooks/point-made");
  expect(validatePointMadePayload({ x: 1 })).toBeUndefined();
  expect(validatePointMadePayload({})).toMatchObject([{ pointer: "/x" }]);
  const callback: Exports = load("webhooks/subscribe-on-move");
  expect(callback.validateSubscribeOnMovePostPayload(1)).toHaveLength(1);
  expect(callback.validateSubscribeOnMovePutPayload(1)).toBeUndefined();
  expect(Object.keys(load("routes").routes)).toEqual(["/a"]);
});
