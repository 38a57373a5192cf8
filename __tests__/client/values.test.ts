/** Dates, bigints and codecs, through a generated client and through the test client. */
import { createTestClient } from "../../runtime/src/entries/testing.js";
import { type Exports, generateFiles, requireFrom } from "../support/generated.js";
import { all, clientFiles, documentOf } from "./project.js";

const LINK =
  "export const Link = { is: (value) => value instanceof URL, decode: (text) => new URL(text), encode: String };";
const link = { type: "string", format: "uri" };
const item = {
  type: "object",
  required: ["id", "at", "link"],
  properties: { id: { type: "integer", format: "int64" }, at: { type: "string", format: "date-time" }, link },
};
const DOCUMENT = documentOf({
  "/items/{from}": {
    post: {
      operationId: "copy",
      parameters: [{ name: "from", in: "path", required: true, schema: link }],
      requestBody: { required: true, content: { "application/jsonl": { itemSchema: item } } },
      responses: {
        200: {
          description: "Lines",
          headers: { Location: { schema: link } },
          content: { "application/jsonl": { itemSchema: item } },
        },
        201: { description: "Events", content: { "text/event-stream": { schema: item } } },
      },
    },
  },
});
const OPTIONS = { dates: "date", int64: "bigint", codecs: { uri: { name: "Link", from: "../link.js" } } } as const;

const from = new URL("https://a.test/b?c");
const ITEMS = [1n, 2n ** 63n - 1n].map((id) => ({ id, at: new Date(0), link: from }));
let app: Exports;
let api: Exports;

beforeAll(async () => {
  async function* each(items: unknown[]): AsyncGenerator<unknown> {
    yield* items;
  }
  const server = requireFrom((await generateFiles(DOCUMENT, OPTIONS)).files.set("../link.ts", LINK));
  app = server("index").createApp({
    async notImplemented({ params, body }: Exports) {
      const items = await all(body);
      if (items.length > 1) return { status: 200, headers: { location: params.from }, body: each(items) };
      return { status: 201, body: each(items.map((data) => ({ data }))) };
    },
  });
  api = requireFrom((await clientFiles(DOCUMENT, OPTIONS)).set("../link.ts", LINK))("index");
});

const generated = (request: object): Exports =>
  api.copy(api.createClient({ baseUrl: "http://a.test", fetch: app.fetch }), request);
const testing = (request: object): Exports => (createTestClient(app) as Exports).call("copy", request);

test.each([
  ["a generated client", generated],
  ["the test client", testing],
])("%s has them in streams, both ways", async (_, copy) => {
  expect(await all((await copy({ params: { from }, body: ITEMS })).body)).toEqual(ITEMS);
  expect(await all((await copy({ params: { from }, body: [ITEMS[1]] })).body)).toEqual([{ data: ITEMS[1] }]);
});

test("a codec's value is a parameter and a header, and another is refused", async () => {
  const { location } = (await generated({ params: { from }, body: ITEMS })).headers;
  expect([location instanceof URL, String(location)]).toEqual([true, from.href]);
  await expect(generated({ params: { from: 7 }, body: ITEMS })).rejects.toThrow(
    "parameter from must be a value of the codec",
  );
});
