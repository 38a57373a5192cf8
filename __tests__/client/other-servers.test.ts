/** Replies as servers other than ours send them, and what a call's own options beat. */
import type { Exports } from "../support/generated.js";
import { all, documentOf, loadClient } from "./project.js";

const text = { type: "string" };
const time = { type: "string", format: "date-time" };
const binary = { type: "string", format: "binary" };
const object = (properties: object) => ({ type: "object", properties });
const content = (types: Record<string, object>) => ({
  description: "",
  content: Object.fromEntries(Object.entries(types).map(([type, schema]) => [type, { schema }])),
});
const giving = (operationId: string, types: Record<string, object>, more = {}) => ({
  get: { operationId, responses: { "2XX": content(types), default: content(types) }, ...more },
});
const done = { responses: { 204: { description: "Done" } } };
const VERSIONS = {
  "application/json; version=1": object({ at: text }),
  "application/json; version=2": object({ at: time }),
};

const DOCUMENT = documentOf(
  {
    "/visits": giving("visits", {
      "application/json": {
        type: "array",
        items: object({ note: text, at: time, id: { type: "integer", format: "int64" } }),
      },
    }),
    "/vendor": giving("vendor", { "application/vnd.shop.v1+json": object({}), "application/xml": text }),
    "/code": giving("code", { "application/json": object({ code: { type: "string", format: "sku" } }) }),
    "/pdf": giving("pdf", { "application/pdf": binary }),
    "/text": giving("words", { "text/plain": text }),
    "/lines": giving("lines", { "application/jsonl": {} }),
    "/chat": giving("chat", { "text/event-stream": object({ text }) }),
    "/log": giving("log", { "text/event-stream": text }),
    "/versions": {
      put: { operationId: "versions", requestBody: content(VERSIONS), responses: { 200: content(VERSIONS) } },
    },
    "/secured": {
      get: {
        operationId: "secured",
        security: [{ key: [] }, { token: [] }, { session: [] }, { inQuery: [] }],
        parameters: [
          { name: "key", in: "query", schema: text },
          { name: "page", in: "query", schema: { type: "array", items: { type: "number" } } },
          { name: "sid", in: "cookie", schema: text },
        ],
        ...done,
      },
    },
    "/body": {
      post: {
        operationId: "post",
        requestBody: content({
          "application/json": {},
          "text/plain": {},
          "application/x-www-form-urlencoded": { type: "object" },
          "multipart/form-data": { type: "object" },
        }),
        ...done,
      },
    },
    "/assets": {
      servers: [{ url: "https://{zone}.shop.example/files/", variables: { zone: { default: "uploads" } } }],
      post: { operationId: "upload", ...done },
      put: {
        operationId: "either",
        servers: [{ url: "https://b.example" }, { url: "https://shop.example/v1" }],
        ...done,
      },
      get: { operationId: "relative", servers: [{ url: "/v2" }], ...done },
    },
  },
  {
    servers: [{ url: "https://shop.example/v1" }],
    components: {
      securitySchemes: {
        key: { type: "apiKey", in: "header", name: "X-Key" },
        token: { type: "http", scheme: "bearer" },
        session: { type: "apiKey", in: "cookie", name: "sid" },
        inQuery: { type: "apiKey", in: "query", name: "key" },
      },
    },
  },
);

let api: Exports;
beforeAll(async () => (api = await loadClient(DOCUMENT, { dates: "date", int64: "bigint" })));

type Body = ConstructorParameters<typeof Response>[0];
const reply = (body: Body, type: string, status = 200, headers = {}) =>
  new Response(body, { status, headers: { "content-type": type, ...headers } });
const clientOf = (fetch: (request: Request) => unknown, options = {}, of = api) =>
  of.createClient({ baseUrl: "http://localhost", fetch, ...options });
const read = (name: string, response: Response, options = {}) => api[name](clientOf(() => response, options));
const failure = (pending: Promise<unknown>): Promise<Exports> =>
  pending.then(
    () => Promise.reject(new Error("It did not fail.")),
    (error) => error,
  );

async function sent(name: string, given: object, options = {}): Promise<Request> {
  const requests: Request[] = [];
  const fetch = (request: Request) => (requests.push(request), new Response(null, { status: 204 }));
  await api[name](clientOf(fetch, options), given);
  return requests[0]!;
}

/** A body that repeats `piece` for ever. */
function endless(piece: string, start = "") {
  const state = { bytes: 0, isCancelled: false };
  const chunk = Buffer.from(piece.repeat(65_536 / piece.length));
  const body = new ReadableStream({
    start: (stream) => stream.enqueue(Buffer.from(start)),
    pull: (stream) => ((state.bytes += chunk.length), stream.enqueue(chunk)),
    cancel: () => void (state.isCancelled = true),
  });
  return { body, state };
}

describe("media types", () => {
  test.each([
    ["visits", "application/problem+json", "application/json"],
    ["visits", "text/json", "application/json"],
    ["vendor", "application/json", "application/vnd.shop.v1+json"],
    ["vendor", "text/xml", "application/xml"],
    ["lines", "application/x-ndjson", "application/jsonl"],
  ])("%s reads %s as %s", async (name, type, mediaType) => {
    expect((await read(name, reply("[]", type))).mediaType).toBe(mediaType);
  });

  test.each([
    ["vendor", "application/vnd.shop.v2+json"],
    ["visits", "application/json-seq"],
    ["pdf", "text/html"],
  ])("%s refuses %s", async (name, type) => {
    expect((await failure(read(name, reply("[]", type)))).reason).toBe("mediaType");
  });

  test("an attachment of any type is the declared file", async () => {
    const page = () => reply("<p>", "text/html", 200, { "content-disposition": 'attachment; filename="a.html"' });
    expect(await new Response((await read("pdf", page())).body).text()).toBe("<p>");
    expect((await failure(read("visits", page()))).reason).toBe("mediaType");
  });

  test.each([204, 205, 304])("%i has no body under a range or default", async (status) => {
    expect(await read("visits", reply(null, "application/json", status))).toMatchObject({ status, body: undefined });
  });

  test("a parameter chooses between two types, and without it the first does", async () => {
    const at = "1970-01-01T00:00:00.000Z";
    const seen: unknown[] = [];
    const answer = async (type: string, given: object) => {
      const client = clientOf(({ headers }) => (seen.push(headers.get("content-type")), reply(`{"at":"${at}"}`, type)));
      const { mediaType, body } = await api.versions(client, { body: {}, ...given });
      return [mediaType, body.at];
    };
    const second = "application/json; version=2";
    expect(await answer('application/json;charset=utf-8;Version="2"', { mediaType: second })).toEqual([
      second,
      new Date(0),
    ]);
    expect(await answer("application/json", {})).toEqual(["application/json", at]);
    expect(seen).toEqual([second, "application/json; version=1"]);
  });
});

describe("values", () => {
  test("null stays null, and text that is no date has its pointer", async () => {
    const visits = (body: unknown) => read("visits", Response.json(body));
    expect((await visits([{ at: null, id: null }])).body).toEqual([{ at: null, id: null }]);
    await expect(visits([{ note: "" }, { at: "" }])).rejects.toThrow("/1/at must be");
  });

  test("a byte that is not UTF-8 becomes U+FFFD", async () => {
    const bytes = (source: string) => Buffer.from(source, "latin1");
    const bodies = [
      (await read("visits", reply(bytes('[{"note":"\xff"}]'), "application/json"))).body[0].note,
      (await read("words", reply(bytes("\xff"), "text/plain"))).body,
      ...(await all((await read("lines", reply(bytes('"\xff"\n'), "application/jsonl"))).body)),
      (await all<Exports>((await read("log", reply(bytes("data: \xff\n\n"), "text/event-stream"))).body))[0].data,
    ];
    expect(bodies).toEqual(Array(4).fill("\uFFFD"));
  });

  test("a client that checks replies knows the user's formats, and refuses null", async () => {
    const checking = await loadClient(DOCUMENT, { dates: "date", checkReplies: true });
    const formats = { sku: (value: string) => value.startsWith("S") };
    const get = (name: string, body: unknown) =>
      checking[name](clientOf(() => Response.json(body), { formats }, checking));
    expect((await get("code", { code: "S1" })).body).toEqual({ code: "S1" });
    await expect(get("code", { code: "1" })).rejects.toThrow(/\/code .*sku/);
    await expect(get("visits", [{ at: null }])).rejects.toThrow("/0/at must");
  });

  test.each([
    ["secured", { query: { page: [1, NaN] } }, "page cannot be NaN."],
    ["secured", { query: { page: [undefined] } }, "page cannot be undefined."],
    ["secured", { headers: { "x-size": Infinity } }, "x-size cannot be Infinity."],
    ["secured", { query: { key: new Date(NaN) } }, "key cannot be Invalid Date."],
    ["post", { mediaType: "text/plain", body: NaN }, "cannot be NaN."],
    ["post", { mediaType: "application/x-www-form-urlencoded", body: { size: NaN } }, "size cannot be NaN."],
    ["post", { mediaType: "multipart/form-data", body: { box: { size: NaN } } }, "box cannot be NaN."],
  ])("%s does not send what is no value (%#)", (name, given, message) =>
    expect(sent(name, given)).rejects.toThrow(message),
  );

  test("without a body stream, as in React Native, content is still read", async () => {
    const bare = (body: string, type: string) => Object.defineProperty(reply(body, type), "body", { value: undefined });
    expect(await new Response((await read("pdf", bare("%PDF", "application/pdf"))).body).text()).toBe("%PDF");
    expect(await (await read("pdf", bare("%PDF", "application/pdf"))).response.text()).toBe("%PDF");
    expect(await all((await read("lines", bare('"a"\n"b"', "application/jsonl"))).body)).toEqual(["a", "b"]);
    expect((await read("words", bare("a", "text/plain"))).body).toBe("a");
  });
});

describe("the end of a stream", () => {
  const events = (body: Body) => reply(body, "text/event-stream");
  const FIRST = 'data:\n\ndata: {"text":"a"}\n\n';

  test("[DONE] ends JSON events and closes the connection, but is a text like any other", async () => {
    const { body, state } = endless(": more\n\n", `${FIRST}data: [DONE]\n\n`);
    expect(await all((await read("chat", events(body))).body)).toEqual([{ data: { text: "a" } }]);
    expect(state.isCancelled).toBe(true);
    expect(await all((await read("log", events("data: [DONE]\n\n"))).body)).toEqual([{ data: "[DONE]" }]);
  });

  test.each(["\n\n", "\n", ""])("followEvents does not connect again after [DONE] and %j", async (end) => {
    const fetch = jest.fn(() => events(`${FIRST}data: [DONE]${end}`));
    expect(await all(api.followEvents(clientOf(fetch), api.chat, {}))).toHaveLength(1);
    expect(fetch).toHaveBeenCalledTimes(1);
  });

  test.each([
    ["are refused", () => Promise.reject(new TypeError("fetch failed"))],
    ["break at once", () => events("data: {")],
  ])("followEvents gives up on ten connections that %s", async (_, answer) => {
    jest.useFakeTimers({ doNotFake: ["nextTick", "queueMicrotask"] });
    const fetch = jest.fn(answer as () => unknown).mockImplementationOnce(() => events(FIRST));
    const following = failure(all(api.followEvents(clientOf(fetch), api.chat, {})));
    await jest.advanceTimersByTimeAsync(3_600_000).finally(() => jest.useRealTimers());
    await following;
    expect(fetch).toHaveBeenCalledTimes(11);
  });
});

describe("what never ends", () => {
  test("an error page is cut at 1 MiB", async () => {
    const { body, state } = endless("x");
    const error = await failure(read("visits", reply(body, "text/html", 502)));
    await new Promise(setImmediate);
    expect([error.reason, error.body.length, state.isCancelled]).toEqual(["mediaType", 2 ** 20, true]);
  });

  test("an error page that stalls is cut after two seconds", async () => {
    jest.useFakeTimers({ doNotFake: ["nextTick", "queueMicrotask"] });
    const body = new ReadableStream({ start: (stream) => stream.enqueue(Buffer.from("<h1>")) });
    const pending = failure(read("visits", reply(body, "text/html", 502)));
    await jest.advanceTimersByTimeAsync(2000).finally(() => jest.useRealTimers());
    expect((await pending).body).toBe("<h1>");
  });

  test.each([
    ["words", "text/plain", 500, "x"],
    ["visits", "application/json", 500, " "],
    ["lines", "application/jsonl", 200, "x"],
    ["log", "text/event-stream", 200, "x"],
    ["log", "text/event-stream", 200, "data: xxxxxxxxx\n"],
  ])("%s stops at readLimit (%#)", async (name, type, status, piece) => {
    const { body, state } = endless(piece);
    const reading = read(name, reply(body, type, status), { readLimit: 100_000 }).then((got: Exports) => all(got.body));
    expect(await failure(reading)).toMatchObject({ reason: "body", message: expect.stringContaining("100000 bytes") });
    expect([state.isCancelled, state.bytes < 300_000]).toEqual([true, true]);
  });

  test("the limit is 16 MiB, and a success has none", async () => {
    await expect(read("words", reply(endless("x").body, "text/plain", 500))).rejects.toThrow("16777216 bytes");
    expect((await read("words", reply("abc", "text/plain"), { readLimit: 1 })).body).toBe("abc");
  });

  test("a signal without a reason, as in React Native, gives an AbortError", () =>
    expect(sent("secured", { signal: { aborted: true } })).rejects.toMatchObject({ name: "AbortError" }));

  test("an abort ends the wait for a credential, and nothing is sent afterwards", async () => {
    let give!: (key: string) => void;
    const fetch = jest.fn();
    const controller = new AbortController();
    const client = clientOf(fetch, { credentials: { key: () => new Promise((resolve) => (give = resolve)) } });
    const pending = api.secured(client, { signal: controller.signal });
    controller.abort("enough");
    await expect(pending).rejects.toBe("enough");
    give("k");
    await new Promise(setImmediate);
    expect(fetch).not.toHaveBeenCalled();
  });
});

describe("a call's own", () => {
  const credentials = { key: "service", token: "service", session: "service", inQuery: "service" };

  test.each([
    [{}, { "x-key": "service" }, ""],
    [{ headers: { Authorization: "Bearer own" } }, { authorization: "Bearer own" }, ""],
    [{ headers: { "x-key": "own" } }, { "x-key": "own" }, ""],
    [{ cookies: { sid: "own" } }, { cookie: "sid=own" }, ""],
    [{ headers: { cookie: "a=b;sid=own" } }, { cookie: "a=b;sid=own" }, ""],
    [{ query: { key: "own" } }, {}, "?key=own"],
  ])("credential in %j keeps the client's out", async (given, headers, search) => {
    const request = await sent("secured", given, { credentials });
    expect([Object.fromEntries(request.headers), new URL(request.url).search]).toEqual([headers, search]);
  });

  test("cookie replaces the client's of that name", async () => {
    const request = await sent("secured", { cookies: { sid: "own" } }, { headers: { cookie: "sid=a; theme=b" } });
    expect(request.headers.get("cookie")).toBe("theme=b; sid=own");
  });

  test.each([
    ["application/vnd.api+json", { a: 1 }, "application/vnd.api+json", '{"a":1}'],
    ["application/x-www-form-urlencoded", { a: 1 }, "application/x-www-form-urlencoded", "a=1"],
    ["text/plain;charset=UTF-8", "a", "text/plain;charset=UTF-8", "a"],
    ["multipart/form-data; boundary=b", {}, "multipart/form-data; boundary=b", "--b--\r\n"],
  ])("Content-Type %s is sent", async (type, body, header, written) => {
    const request = await sent("post", { headers: { "content-type": type }, body });
    expect([request.headers.get("content-type"), await request.text()]).toEqual([header, written]);
  });

  test("charset is refused unless it is UTF-8", () =>
    expect(sent("post", { headers: { "content-type": "text/plain; charset=latin1" }, body: "é" })).rejects.toThrow(
      "cannot name another charset",
    ));
});

describe("an operation's own servers", () => {
  const UPLOADS = "https://uploads.shop.example/files";
  test.each([
    ["upload", { baseUrl: "https://shop.example" }, `${UPLOADS}/assets`],
    ["upload", { baseUrl: "https://staging.test" }, "https://staging.test/v1/assets"],
    ["upload", { baseUrl: "https://staging.test", servers: { [UPLOADS]: "http://up.test/" } }, "http://up.test/assets"],
    ["either", { baseUrl: "https://shop.example" }, "https://shop.example/v1/assets"],
    ["relative", { baseUrl: "https://shop.example" }, "https://shop.example/v1/assets"],
    ["relative", { baseUrl: "https://shop.example", servers: { "/v2": "/v2" } }, "https://shop.example/v2/assets"],
  ])("%s with %j goes to %s", async (name, options, url) => expect((await sent(name, {}, options)).url).toBe(url));
});
