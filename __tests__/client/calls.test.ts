/** What a generated client sends, and what it makes of replies that are not as described. */
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Exports } from "../support/generated.js";
import { all, documentOf, loadClient } from "./project.js";

const text = { type: "string" };
const json = (schema: object) => ({ content: { "application/json": { schema } } });
const ok = (more: object) => ({ responses: { 200: { description: "OK", ...more } } });
const done = { responses: { 204: { description: "Done" } } };
const query = (name: string, schema: object, more = {}) => ({ name, in: "query", schema, ...more });
const list = { type: "array", items: text };
const order = { $ref: "#/components/schemas/Order" };

const DOCUMENT = documentOf(
  {
    "/orders/{id}/lines": {
      get: { operationId: "getLines", parameters: [{ name: "id", in: "path", required: true, schema: text }], ...done },
    },
    "/order": {
      get: {
        operationId: "getOrder",
        responses: {
          200: {
            description: "OK",
            headers: { ETag: { required: true, schema: text }, "X-Left": { schema: { type: "integer" } } },
            content: { "application/xml": { schema: order }, "application/json": { schema: order } },
          },
          404: { description: "Gone", content: { "application/problem+json": { schema: { type: "object" } } } },
        },
      },
      put: { operationId: "putOrder", requestBody: { required: true, ...json(order) }, ...done },
    },
    "/search": {
      get: {
        operationId: "search",
        parameters: [
          query("q", { type: ["string", "null"] }),
          query("tags", list, { style: "pipeDelimited" }),
          query("by", { type: "object", additionalProperties: text }, { style: "deepObject" }),
          { name: "X-Names", in: "header", schema: list },
        ],
        ...done,
      },
    },
    "/image": { put: { operationId: "putImage", requestBody: { content: { "image/*": {} } }, ...done } },
    "/upload": {
      post: {
        operationId: "upload",
        requestBody: {
          content: {
            "multipart/form-data": {
              schema: { properties: { file: { type: "string", format: "binary" }, ids: list, note: text } },
              encoding: { file: { contentType: "image/png, image/jpeg" }, ids: { contentType: "application/json" } },
            },
          },
        },
        ...done,
      },
    },
    "/events": {
      get: {
        operationId: "watch",
        ...ok({
          content: { "text/event-stream": { schema: { properties: { at: { type: "string", format: "date-time" } } } } },
        }),
      },
    },
    "/lines": {
      get: { operationId: "lines", ...ok({ content: { "application/jsonl": { itemSchema: { type: "integer" } } } }) },
    },
    "/bearer": { get: { operationId: "withToken", security: [{}, { token: [] }], ...done } },
    "/either": { get: { operationId: "withEither", security: [{ key: [], inQuery: [] }, { password: [] }], ...done } },
    "/key": { post: { operationId: "withKey", security: [{ key: [] }], requestBody: json(text), ...done } },
    "/moved": {
      get: {
        operationId: "moved",
        responses: { 302: { description: "Elsewhere", headers: { Location: { schema: text } } } },
      },
    },
    "/clients": { post: { operationId: "createClient", ...done }, delete: { operationId: "delete", ...done } },
  },
  {
    servers: [{ url: "https://shop.example/v1" }],
    components: {
      schemas: {
        Order: {
          type: "object",
          required: ["id"],
          properties: {
            id: { type: "integer", format: "int64", readOnly: true },
            count: { type: "integer", maximum: 9 },
            price: { type: "number" },
            at: { type: "string", format: "date-time" },
          },
        },
      },
      securitySchemes: {
        token: { type: "http", scheme: "bearer" },
        password: { type: "http", scheme: "basic" },
        key: { type: "apiKey", in: "header", name: "X-Key" },
        inQuery: { type: "apiKey", in: "query", name: "key" },
      },
    },
  },
);

let api: Exports;
beforeAll(async () => (api = await loadClient(DOCUMENT, { dates: "date", int64: "bigint" })));

/** A client whose requests are kept, and answered in turn. */
function answering(answers: (() => Response)[] = [], options: object = {}, of: Exports = api) {
  const sent: Request[] = [];
  const fetch = (request: Request): Response =>
    answers[sent.push(request) - 1]?.() ?? new Response(null, { status: 204 });
  return { sent, client: of.createClient({ baseUrl: "http://localhost", fetch, ...options }) };
}
const reply =
  (body: ConstructorParameters<typeof Response>[0], type: string, status = 200, headers: object = { etag: '"1"' }) =>
  () =>
    new Response(body, { status, headers: { "content-type": type, ...headers } });
const orderFrom = (answer: () => Response, of: Exports = api) => of.getOrder(answering([answer], {}, of).client);
const asJson = (body: string, status?: number, headers?: object) => reply(body, "application/json", status, headers);

describe("requests", () => {
  test.each([
    [{ baseUrl: "http://a.test" }, "http://a.test/v1/search"],
    [{ baseUrl: new URL("http://a.test/shop/v2/") }, "http://a.test/shop/v2/search"],
    [{ baseUrl: "http://a.test", basePath: "" }, "http://a.test/search"],
  ])("the base of %j", async (options, url) => {
    const { client, sent } = answering([], options);
    await api.search(client);
    expect(sent[0]!.url).toBe(url);
  });

  test.each(["a.test", "http://a.test?x=1", undefined])("%s is no baseUrl", (baseUrl) => {
    expect(() => api.createClient({ baseUrl })).toThrow("baseUrl must start with");
  });

  test("a path value stays in its segment, or is refused", async () => {
    const { client, sent } = answering();
    for (const id of ["../a?b#c", "%2e%2e", "\\"]) await api.getLines(client, { params: { id } });
    expect(sent.map(({ url }) => new URL(url).pathname.split("/")[3])).toEqual(["..%2Fa%3Fb%23c", "%252e%252e", "%5C"]);
    for (const id of ["", ".", "..", [], null, undefined]) {
      await expect(api.getLines(client, { params: { id } })).rejects.toThrow(/another path|needs a value/);
    }
    expect(sent).toHaveLength(3);
  });

  test("null is not sent as text", async () => {
    const { client, sent } = answering();
    await api.search(client, { query: { q: null, tags: ["a", "b"], by: undefined } });
    expect(new URL(sent[0]!.url).search).toBe("?tags=a%7Cb");
  });

  test.each([
    [{ query: { tags: ["a|b"] } }, 'tags cannot hold "|"'],
    [{ query: { by: { "a][b": "c" } } }, 'by cannot hold "["'],
    [{ headers: { "x-names": ["a,b"] } }, 'x-names cannot hold ","'],
  ])("%j would arrive as another value", (request, message) =>
    expect(api.search(answering().client, request)).rejects.toThrow(message),
  );

  test("readOnly is not sent, and nothing becomes null", async () => {
    const { client, sent } = answering();
    await api.putOrder(client, { body: { id: 1n, at: new Date(0) } });
    expect(await sent[0]!.text()).toBe('{"at":"1970-01-01T00:00:00.000Z"}');
    await expect(api.putOrder(client, { body: { at: new Date(NaN) } })).rejects.toThrow(
      "body at /at must be a valid Date",
    );
    await expect(api.putOrder(client, { body: { price: NaN } })).rejects.toThrow(
      "body at /price must be a finite number",
    );
  });

  test("nor does anything without an encoder", async () => {
    const { client, sent } = answering();
    await api.withKey(client, { body: { id: 2n ** 60n, none: null } });
    expect(await sent[0]!.text()).toBe('{"id":1152921504606846976,"none":null}');
    await expect(api.withKey(client, { body: { size: Infinity } })).rejects.toThrow("size cannot be Infinity.");
    await expect(api.withKey(client, { body: { at: new Date(NaN) } })).rejects.toThrow("at cannot be Invalid Date.");
  });

  test("a range takes its type from the file or the call", async () => {
    const { client, sent } = answering();
    await api.putImage(client, { body: new Blob(["a"], { type: "image/png" }) });
    await api.putImage(client, { body: new Uint8Array(1), mediaType: "image/gif" });
    expect(sent.map(({ headers }) => headers.get("content-type"))).toEqual(["image/png", "image/gif"]);
    await expect(api.putImage(client, { body: new Uint8Array(1) })).rejects.toThrow("needs a `mediaType`");
    await expect(api.putImage(client, { body: "a", mediaType: "text/html" })).rejects.toThrow("takes no body of type");
  });

  test("parts follow their encoding, as the platform reads them", async () => {
    const { client, sent } = answering();
    await api.upload(client, { body: { file: new Blob(["png"]), ids: ["a", "b"], note: "one\ntwo" } });
    const form = await sent[0]!.formData();
    const file = form.get("file") as File;
    expect([file.type, await file.text(), form.getAll("ids"), form.get("note")]).toEqual([
      "image/png",
      "png",
      ['["a","b"]'],
      "one\ntwo",
    ]);
  });

  test("middleware runs outermost first, and may send again", async () => {
    const steps: string[] = [];
    const middleware = [
      async (request: Request, next: Exports, { id }: Exports) => (
        steps.push(id),
        await next(request.clone()),
        next(request)
      ),
      (request: Request, next: Exports) => (steps.push("inner"), next(request)),
    ];
    const { client, sent } = answering([], { middleware, headers: { "x-app": "a" } });
    await api.putOrder(client, { body: { count: 1 }, headers: { "X-App": "b" } });
    expect(steps).toEqual(["putOrder", "inner", "inner"]);
    expect([await sent[1]!.text(), sent[1]!.headers.get("x-app")]).toEqual(['{"count":1}', "b"]);
  });

  test("an operation keeps clear of the client's own names", () => {
    expect(Object.keys(api)).toEqual(
      expect.arrayContaining(["createClient", "createClientOperation", "deleteOperation"]),
    );
  });
});

describe("credentials", () => {
  const carried = ({ headers, url }: Request) => [
    headers.get("authorization"),
    headers.get("x-key"),
    new URL(url).search,
  ];

  test("go only to operations that name their scheme, one requirement at a time", async () => {
    const token = jest.fn(async () => "t");
    const { client, sent } = answering([], {
      credentials: { token, key: "k", password: { username: "zoë", password: "a:b" } },
    });
    for (const name of ["search", "withToken", "withEither", "withKey"]) await api[name](client);
    expect(sent.map(carried)).toEqual([
      [null, null, ""],
      ["Bearer t", null, ""],
      [`Basic ${Buffer.from("zoë:a:b").toString("base64")}`, null, ""],
      [null, "k", ""],
    ]);
    expect(token).toHaveBeenCalledTimes(1);
  });

  test("of a requirement are sent together, and a missing one is left out", async () => {
    const { client, sent } = answering([], { credentials: { key: "k", inQuery: "a&b", token: () => undefined } });
    for (const name of ["withEither", "withToken"]) await api[name](client);
    expect(sent.map(carried)).toEqual([
      [null, "k", "?key=a%26b"],
      [null, null, ""],
    ]);
  });

  test("are not quoted in an error", () =>
    expect(api.withToken(answering([], { credentials: { token: "secret\nx" } }).client)).rejects.toThrow(
      /^(?!.*secret)/s,
    ));

  describe("across redirects", () => {
    const seen: { url: string; method: string; headers: IncomingHttpHeaders; body: string }[] = [];
    const servers: Server[] = [];
    const origins: string[] = [];
    let redirects: [number, string][];
    beforeAll(async () => {
      for (const _ of ["own", "other"]) {
        const server = createServer(async (request, response) => {
          const body = Buffer.concat(await request.toArray()).toString();
          seen.push({ url: request.url!, method: request.method!, headers: request.headers, body });
          const [status, location] = redirects.shift() ?? [204, ""];
          response.writeHead(status, { location, connection: "close" }).end();
        }).listen(0, "127.0.0.1");
        await once(server, "listening");
        servers.push(server);
        origins.push(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
      }
    });
    afterAll(() => servers.forEach((server) => server.close()));
    beforeEach(() => void seen.splice(0));
    const client = () => api.createClient({ baseUrl: origins[0], credentials: { key: "k", token: "t" } });

    test("a key stays with its origin, and does not come back", async () => {
      redirects = [
        [307, "/here"],
        [308, `${origins[1]}/there`],
        [303, `${origins[0]}/back`],
      ];
      expect((await api.withKey(client(), { body: "a" })).status).toBe(204);
      expect(seen.map(({ method, url, headers, body }) => [method, url, headers["x-key"], body])).toEqual([
        ["POST", "/v1/key", "k", '"a"'],
        ["POST", "/here", "k", '"a"'],
        ["POST", "/there", undefined, '"a"'],
        ["GET", "/back", undefined, ""],
      ]);
    });

    test("so does a token", async () => {
      redirects = [[302, `${origins[1]}/there`]];
      await api.withToken(client());
      expect(seen.map(({ headers }) => headers.authorization)).toEqual(["Bearer t", undefined]);
    });

    test("a declared redirect is a reply, and a loop ends", async () => {
      redirects = [[302, "/there"]];
      expect(await api.moved(client())).toMatchObject({ status: 302, headers: { location: "/there" } });
      redirects = Array.from({ length: 30 }, () => [307, "/again"]);
      await expect(api.withKey(client())).rejects.toMatchObject({ reason: "status", status: 307 });
    });
  });
});

describe("replies", () => {
  test("headers are typed, 64-bit ids are exact, and a large double is a number", async () => {
    const body = '{"id":9007199254740993,"price":12345678901234567890,"at":"2026-01-02T03:00:00+01:00"}';
    const { client, sent } = answering([asJson(body, 200, { etag: "a", "x-left": "7" })]);
    const got = await api.getOrder(client);
    expect(got.body).toEqual({
      id: 9007199254740993n,
      price: 1.2345678901234567e19,
      at: new Date("2026-01-02T02:00:00Z"),
    });
    expect(got.headers).toEqual({ etag: "a", "x-left": 7 });
    expect(sent[0]!.headers.get("accept")).toBe("application/json, application/problem+json;q=0.9");
  });

  test.each([
    ["status", reply("<h1>Bad Gateway</h1>", "text/html", 502), "getOrder answered 502, which is not declared."],
    ["status", reply('{"detail":"Slow down."}', "application/problem+json", 429), "which is not declared: Slow down."],
    ["mediaType", reply("<h1>Sign in</h1>", "text/html; charset=utf-8"), "answered 200 with text/html, which is not"],
    ["mediaType", reply("<h1>Not Found</h1>", "text/html", 404), "answered 404 with text/html"],
    ["mediaType", () => new Response(null), "with no Content-Type"],
    ["body", asJson('{"id":'), "answered 200 with a broken body"],
    ["body", asJson(""), "broken body"],
    ["body", asJson('{"id":1,"at":"soon"}'), "must be a date-time as in RFC 3339"],
    ["body", asJson('{"id":1,"count":9007199254740993}'), "count is beyond 2^53"],
    ["header", asJson('{"id":1}', 200, {}), "without the header etag"],
    ["header", asJson('{"id":1}', 200, { etag: "a", "x-left": "many" }), "wrong header x-left: It must be an integer."],
  ])("an error of %s carries the response (%#)", async (reason, answer, message) => {
    const error = await orderFrom(answer).catch((thrown: unknown) => thrown);
    expect(error).toBeInstanceOf(api.ReplyError);
    expect([error.reason, error.status, error.response.status]).toEqual([reason, answer().status, answer().status]);
    expect(error.message).toContain(message);
  });

  test("a page is in the error, and can still be read", async () => {
    const error = await orderFrom(reply("<h1>", "text/html", 502)).catch((thrown: unknown) => thrown);
    expect([error.body, await error.response.text()]).toEqual(["<h1>", "<h1>"]);
  });

  test("a name that is a bigint in one place and a double in another", async () => {
    const box = (value: object) => ({ type: "object", properties: { value } });
    const properties = {
      id: box({ type: "integer", format: "int64" }),
      mass: box({ type: "number" }),
      count: box({ type: "integer" }),
    };
    const document = documentOf({ "/": { get: { operationId: "getOrder", ...ok(json({ properties })) } } });
    const mixed = await loadClient(document, { int64: "bigint" });
    const large = '{"value":9007199254740993}';
    const { body } = await orderFrom(asJson(`{"id":${large},"mass":${large}}`), mixed);
    expect(body).toEqual({ id: { value: 9007199254740993n }, mass: { value: 9007199254740992 } });
    await expect(orderFrom(asJson(`{"count":${large}}`), mixed)).rejects.toThrow("/count/value is too large");
  });

  test("expectStatus", async () => {
    const missing = reply('{"detail":"No such order."}', "application/problem+json", 404);
    expect((await api.expectStatus([200, 404], orderFrom(missing))).status).toBe(404);
    await expect(api.expectStatus(200, orderFrom(missing))).rejects.toMatchObject({
      message: "The reply has the status 404, not 200: No such order.",
      body: { detail: "No such order." },
    });
  });

  test("a reply is checked only with checkReplies, and no id is rounded without bigints", async () => {
    const checking = await loadClient(DOCUMENT, { checkReplies: true });
    const wrong = asJson('{"id":1,"count":10}');
    expect((await orderFrom(wrong)).body.count).toBe(10);
    await expect(orderFrom(wrong, checking)).rejects.toThrow("/count must be at most 9");
    await expect(orderFrom(asJson('{"id":9007199254740993}'), checking)).rejects.toThrow("--int64 bigint");
  });

  test("an abort while the body arrives is the signal's own reason", async () => {
    const controller = new AbortController();
    const body = new ReadableStream(
      { pull: (stream) => (controller.abort("enough"), stream.error(new Error("cut"))) },
      { highWaterMark: 0 },
    );
    const { client } = answering([reply(body, "application/json")]);
    await expect(api.getOrder(client, { signal: controller.signal })).rejects.toBe("enough");
  });
});

describe("streams", () => {
  const events = (body: ConstructorParameters<typeof Response>[0]) => reply(body, "text/event-stream");
  const event = (id: string) => `id: ${id}\ndata: {"at":"1970-01-01T00:00:00Z"}\n\n`;

  test("leaving a stream closes it, even before its first item", async () => {
    const cancel = jest.fn();
    const { body } = await api.lines(answering([reply(new ReadableStream({ cancel }), "application/jsonl")]).client);
    const items = body[Symbol.asyncIterator]();
    const waiting = items.next();
    await items.return();
    expect([await waiting, cancel.mock.calls.length]).toEqual([{ done: true, value: undefined }, 1]);
  });

  test("a broken item is an error after the good ones", async () => {
    const { body } = await api.lines(answering([reply("1\r\n\n2\n{", "application/jsonl")]).client);
    const got: unknown[] = [];
    const reading = (async () => {
      for await (const item of body) got.push(item);
    })();
    await expect(reading).rejects.toMatchObject({ reason: "body" });
    expect(got).toEqual([1, 2]);
  });

  test("followEvents resumes after the last whole event, through an outage, until 204", async () => {
    const down = (): Response => {
      throw new TypeError("fetch failed");
    };
    const answers = [
      events(`retry: 1\n${event("1")}id: 2\ndata: {`),
      down,
      reply("", "text/html", 503),
      events(event("é")),
    ];
    const { client, sent } = answering(answers);
    const got = await all(api.followEvents(client, api.watch, { lastEventId: "0" }));
    expect(got).toEqual([
      { id: "1", retry: 1, data: { at: new Date(0) } },
      { id: "é", data: { at: new Date(0) } },
    ]);
    expect(sent.map(({ headers }) => headers.get("last-event-id"))).toEqual(["0", "1", "1", "1", "\xc3\xa9"]);
  });

  test.each([
    ["a first connection that fails", [reply("", "text/html", 503)], {}, "status"],
    ["a refusal", [events(event("1")), reply("", "text/plain", 401)], {}, "status"],
    ["wrong data", [events("data: {\n\n")], {}, "body"],
    ["too many failures", [events(event("1")), reply("", "text/plain", 503)], { attempts: 1 }, "status"],
  ])("followEvents throws on %s", (_, answers, options, reason) => {
    const following = api.followEvents(answering(answers).client, api.watch, {}, { retryMilliseconds: 0, ...options });
    return expect(all(following)).rejects.toMatchObject({ reason });
  });

  test("followEvents stops waiting when its signal aborts", async () => {
    const controller = new AbortController();
    const following = api.followEvents(answering([events(`retry: 999999\n${event("1")}`)]).client, api.watch, {
      signal: controller.signal,
    });
    await following.next();
    const waiting = following.next();
    setImmediate(() => controller.abort("enough"));
    await expect(waiting).rejects.toBe("enough");
  });
});
