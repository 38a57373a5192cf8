/** Where requests go and when they stop. Each goes to a stand-in for `fetch`, or to a server of the test's own on loopback. */
import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { testContract } from "../../../generator/index.js";
import { documentOf, fetchOf, integer, json, object, operation, parameter, refuse, text } from "./plain-server.js";

const done = { 204: { description: "" } };
const id = [parameter("path", "id", integer)];
const spec = documentOf({
  "/things": {
    get: operation("list", [parameter("query", "size", { ...integer, minimum: 1, maximum: 5 })], null, done),
    post: operation("add", [], null, { 201: json(object({ id: integer })) }),
  },
  "/things/{id}": { delete: operation("remove", id, null, done) },
});
const handlers = {
  list: () => ({ status: 204 }),
  add: () => ({ status: 201, body: { id: 7 } }),
  remove: () => ({ status: 204 }),
};
const standIn = (overrides = {}, more = {}) =>
  jest.fn(fetchOf({ document: spec, handlers: { ...handlers, ...overrides }, ...more }));
const diagnostic = (code: string, message: RegExp) => ({
  diagnostics: [{ code, message: expect.stringMatching(message) }],
});

const servers: Server[] = [];
afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));
async function listen(listener: RequestListener): Promise<{ server: Server; url: string }> {
  const server = createServer(listener).listen(0, "127.0.0.1");
  servers.push(server);
  await once(server, "listening");
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

describe("the URL", () => {
  test.each([
    "https://api.example",
    "http://192.0.2.1",
    "http://localhost.example",
    "http://127.0.0.1.example",
    "http://[2001:db8::1]",
  ])("%s is refused before anything is sent", async (url) => {
    const fetch = standIn();
    await expect(testContract({ spec, url, fetch, allowHost: "other.example" })).rejects.toMatchObject(
      diagnostic("not-loopback", /writes and deletes/),
    );
    expect(fetch).not.toHaveBeenCalled();
  });

  test.each(["localhost:3000", "ftp://localhost", "http://ada:secret@localhost"])(
    "%s is no server's URL",
    async (url) => {
      await expect(testContract({ spec, url, fetch: standIn() })).rejects.toMatchObject(
        diagnostic("usage", /^(?!.*secret)/),
      );
    },
  );

  test.each([
    ["http://127.1:8/", undefined, "http://127.0.0.1:8"],
    ["http://[::1]:8", undefined, "http://[::1]:8"],
    ["https://api.example", "API.example", "https://api.example"],
  ])(
    "%s is taken, and is the only origin even if the description and a Location name another",
    async (url, allowHost, origin) => {
      const fetch = standIn({
        add: () => ({ status: 201, body: {}, headers: { location: "//other.example/things/41" } }),
      });
      const elsewhere = { ...spec, servers: [{ url: "https://other.example" }] };
      await testContract({ spec: elsewhere, url, allowHost, fetch, operations: ["add", "remove"] });
      const urls = fetch.mock.calls.map(([request]) => request.url);
      expect(urls).toContain(`${origin}/things/41`);
      expect(new Set(urls.map((one) => new URL(one).origin))).toEqual(new Set([origin]));
    },
  );
});

test("a redirect is not followed", async () => {
  const visit = jest.fn((_, response) => response.end());
  const other = await listen(visit);
  const { url } = await listen(({ method }, response) =>
    response.writeHead(method === "POST" ? 307 : 204, { location: other.url }).end(),
  );
  const { findings } = await testContract({ spec, url, operations: ["add", "remove"] });
  expect(findings[0]).toMatchObject({ operationId: "add", code: "invalid-reply", requests: [{ status: 307 }] });
  expect(visit).not.toHaveBeenCalled();
});

test("`safe` sends only safe methods", async () => {
  const fetch = standIn();
  const { operations } = await testContract({ spec, fetch, safe: true });
  expect(operations.map((one) => one.id)).toEqual(["list"]);
  expect(new Set(fetch.mock.calls.map(([{ method }]) => method))).toEqual(new Set(["GET"]));
});

describe("a server that cannot be tested is never a pass", () => {
  test("it is down", async () => {
    const { server, url } = await listen(() => {});
    await once(server.close(), "close");
    await expect(testContract({ spec, url })).rejects.toMatchObject(diagnostic("server-down", /ECONNREFUSED/));
  });

  test("it never answers", async () => {
    const fetch = jest.fn(() => new Promise<Response>(() => {}));
    await expect(testContract({ spec, fetch, timeout: 0.02 })).rejects.toMatchObject(
      diagnostic("server-down", /answered no request within 0.02 s/),
    );
  });

  test("only its public operations answer, as no user is given", async () => {
    const { warnings } = await testContract({ spec, fetch: standIn({ add: () => refuse(401) }), runs: 0 });
    expect(warnings).toMatchObject([{ message: expect.stringContaining("No user is given, so 1 of the operations") }]);
  });

  test.each([404, 503])("all is %i", async (status) => {
    await expect(
      testContract({ spec, fetch: () => new Response("", { status }), maxRequests: 20 }),
    ).rejects.toMatchObject(diagnostic("nothing-succeeded", new RegExp(`/things gets ${status}`)));
  });

  test.each([
    [{ ada: { authorization: "Bearer good" }, bob: { authorization: "Bearer old" } }, /of bob never work/],
    [{ ada: { authorization: "Bearer old" }, bob: { authorization: "Bearer good" } }, /of ada never work/],
    [{}, /gets 401/],
  ])("credentials do not work: %j", async (users, message) => {
    const document = {
      ...spec,
      security: [{ t: [] }],
      components: { securitySchemes: { t: { type: "http", scheme: "bearer" } } },
    };
    const userOf = ({ headers }: Request) => (headers.get("authorization") === "Bearer good" ? "good" : undefined);
    await expect(
      testContract({ spec: document, fetch: standIn({}, { document, userOf }), users }),
    ).rejects.toMatchObject(diagnostic("credentials-refused", message));
  });
});

describe("a server that stops answering", () => {
  const failingAtFive =
    (fail: RequestListener): RequestListener =>
    (request, response) =>
      request.url!.endsWith("=5")
        ? fail(request, response)
        : response.writeHead(/=(?!1$)/.test(request.url!) ? 429 : 204, { "retry-after": "3600" }).end();
  const only = { spec, operations: ["list"], runs: 0 };

  test("a hang is a finding, and the operation is soon left alone", async () => {
    const add = jest.fn(() => new Promise(() => {}));
    const { findings, warnings } = await testContract({
      spec,
      fetch: standIn({ add }),
      timeout: 0.5,
      excludeOperations: ["remove"],
    });
    expect(findings).toMatchObject([{ operationId: "add", code: "no-reply" }]);
    expect(warnings).toMatchObject([{ message: "Not all was tried on add, because it does not answer." }]);
    expect(add).toHaveBeenCalledTimes(2);
  });

  test("a request that freezes the whole server is one finding, and ends the run", async () => {
    const serve = standIn();
    let isFrozen = false;
    const fetch = (request: Request) => {
      isFrozen ||= request.method === "DELETE";
      return isFrozen ? new Promise<Response>(() => {}) : serve(request);
    };
    const { findings, warnings } = await testContract({ spec, fetch, timeout: 0.5 });
    expect(findings).toMatchObject([{ operationId: "remove", code: "no-reply" }]);
    expect(warnings).toMatchObject([{ message: "The run stopped early, because the server no longer answers." }]);
  });

  test("a cut connection is a finding", async () => {
    const { url } = await listen(failingAtFive(({ socket }) => socket.destroy()));
    expect((await testContract({ ...only, url })).findings).toMatchObject([
      {
        code: "server-error",
        message: expect.stringContaining("cut the connection"),
        requests: [{ target: "/things?size=5" }],
      },
    ]);
  });

  test("a crash is a finding with its request, and ends the run", async () => {
    const { server, url } = await listen(failingAtFive(() => server.close().closeAllConnections()));
    const { findings, warnings } = await testContract({ ...only, url });
    expect(findings).toMatchObject([{ code: "server-error", requests: [{ target: "/things?size=5" }] }]);
    expect(warnings[0]!.message).toMatch(/stopped early, because the server went down/);
  });

  test("an endless stream is read only for a moment", async () => {
    const content = { "application/jsonl": { itemSchema: object({ n: integer }) } };
    const document = documentOf(
      { "/ticks": { get: operation("ticks", [], null, { 200: { description: "", content } }) } },
      { openapi: "3.2.0" },
    );
    const cancel = jest.fn();
    const fetch = () => {
      const body = new ReadableStream({
        start: (stream) => stream.enqueue(Buffer.from('{"n":1}\n{"n":"2"}\n{"n')),
        cancel,
      });
      return new Response(body, { headers: { "content-type": "application/jsonl" } });
    };
    const { findings } = await testContract({ spec: document, fetch });
    expect(findings).toMatchObject([{ message: expect.stringContaining("/n must be an integer") }]);
    expect(cancel).toHaveBeenCalled();
  });
});

describe("limits", () => {
  test("on requests", async () => {
    const fetch = standIn();
    const { warnings } = await testContract({ spec, fetch, maxRequests: 4 });
    expect(fetch).toHaveBeenCalledTimes(4);
    expect(warnings).toMatchObject([{ message: "The run stopped early, because it reached its limit of 4 requests." }]);
  });

  test("a short 429 is waited out", async () => {
    const add = jest.fn(handlers.add as () => object).mockReturnValueOnce(refuse(429, { "retry-after": "0" }));
    const { operations, warnings } = await testContract({ spec, fetch: standIn({ add }), operations: ["add"] });
    expect({ operations, warnings }).toMatchObject({ operations: [{ succeeded: true }], warnings: [] });
  });

  test("a long 429 is not asked again, and the other operations go on", async () => {
    const remove = jest.fn(() => refuse(429, { "retry-after": "3600" }));
    const { operations, warnings } = await testContract({ spec, fetch: standIn({ remove }) });
    expect(remove).toHaveBeenCalledTimes(1);
    expect(operations.map(({ succeeded }) => succeeded)).toEqual([true, true, false]);
    expect(warnings).toMatchObject([{ message: "Not all was tried on remove, because it answers 429." }]);
  });

  test("a 429 for the whole server that outlasts the run ends it", async () => {
    const serve = standIn();
    const fetch = jest.fn((request) =>
      fetch.mock.calls.length > 3
        ? new Response("", { status: 429, headers: { "retry-after": "3600" } })
        : serve(request),
    ) as jest.Mock;
    const { warnings } = await testContract({ spec, fetch, maxSeconds: 60 });
    expect(fetch).toHaveBeenCalledTimes(5);
    expect(warnings[0]!.message).toBe("The run stopped early, because waiting out a 429 would pass its limit of 60 s.");
  });
});

test.each([
  [{ fetch: undefined }, /"url" or "fetch"/],
  [{ seed: -1 }, /"seed" must be a whole number/],
  [{ operations: ["lsit"] }, /no operation "lsit"/],
  [{ values: { "add.size": 1 } }, /"add.size"/],
  [{ users: { ada: { authorization: "top\nsecret" } } }, /^A header of the user "ada"(?!.*secret)/],
  [{ spec: documentOf({ "/a": { put: operation("put", [], text, done) } }), safe: true }, /No operation is left/],
])("bad options are named: %j", async (options, message) => {
  await expect(testContract({ spec, fetch: standIn(), ...options })).rejects.toThrow(message);
});
