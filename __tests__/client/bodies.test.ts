/** A body arrives as it was given, whichever options its client was generated with. */
import { documentOf, loadClient } from "./project.js";

async function senderOf(mediaType: string, schema: object, options = {}) {
  const requestBody = { content: { [mediaType]: { schema } } };
  const post = { operationId: "post", requestBody, responses: { 204: { description: "" } } };
  const api = await loadClient(documentOf({ "/": { post } }), options);
  return async (given: object): Promise<Request> => {
    const fetch = jest.fn((_request: Request) => new Response(null, { status: 204 }));
    await api.post(api.createClient({ baseUrl: "http://localhost", fetch }), given);
    return fetch.mock.calls[0]![0];
  };
}

test.each([{}, { dates: "date" }, { undeclared: "drop" }])(
  "a file that is given last stays last with %j",
  async (options) => {
    const properties = { file: { type: "string", format: "binary" }, at: { type: "string", format: "date-time" } };
    const send = await senderOf(
      "multipart/form-data",
      { properties, additionalProperties: { type: "string" } },
      options,
    );
    const at = "dates" in options ? new Date() : "2024-01-01T00:00:00Z";
    const request = await send({ body: { at, policy: "p", file: new Blob(["a"]) } });
    expect([...(await request.formData()).keys()]).toEqual(["at", "policy", "file"]);
  },
);

test("what JSON would write as an empty object is refused", async () => {
  const send = await senderOf("application/json", { type: "object" });
  for (const tags of [new Map([["a", 1]]), new Set(["a"]), new Blob(["a"])]) {
    await expect(send({ body: { tags } })).rejects.toThrow("tags cannot be [object");
  }
  const own = Object.assign(new Set(["a"]), { toJSON: () => ["a"] });
  expect(await (await send({ body: { own, empty: {} } })).text()).toBe('{"own":["a"],"empty":{}}');
});

test("an operation with one JSON type takes that type only, and writes its body at once", async () => {
  const send = await senderOf("application/json", { type: "object" });
  await expect(send({ body: {}, mediaType: "text/plain" })).rejects.toThrow("takes no body of type text/plain");
  const body = { count: 1 };
  const sent = send({ body, mediaType: "application/json; v=2" });
  body.count++;
  expect([(await sent).headers.get("content-type"), await (await sent).text()]).toEqual([
    "application/json; v=2",
    '{"count":1}',
  ]);
});

test("null for a file is left out, as a server would take its text for the file", async () => {
  const file = { type: "string", format: "binary" };
  const properties = { listed: { ...file, type: ["string", "null"] }, either: { anyOf: [file, { type: "null" }] } };
  const send = await senderOf("multipart/form-data", { properties });
  const request = await send({ body: { listed: null, either: null, name: "a" } });
  expect([...(await request.formData()).keys()]).toEqual(["name"]);
});
