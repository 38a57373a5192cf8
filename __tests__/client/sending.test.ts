/** What holds for every request of a call, through Node's own `fetch` and a server on loopback. */
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { call, writeBinary } from "../../runtime/src/entries/client.js";
import type { Exports } from "../support/generated.js";
import { documentOf, loadClient } from "./project.js";

setFlagsFromString("--expose-gc");
const gc = runInNewContext("gc") as () => void;
async function collect(): Promise<void> {
  for (let round = 0; round < 2; round++) await sleep(5).then(gc);
}

const file = { description: "", content: { "application/octet-stream": {} } };
const operation = (operationId: string, more = {}) => ({
  post: { operationId, requestBody: file, responses: { 200: file }, ...more },
});
const DOCUMENT = documentOf(
  {
    "/open": operation("open"),
    "/keyed": operation("keyed", { security: [{ key: [] }] }),
    "/moving": operation("moving", { responses: { 303: { description: "" } } }),
  },
  { components: { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } } } },
);

let api: Exports;
let baseUrl: string;
let answer: RequestListener;
const server = createServer((request, response) => answer(request, response));
beforeAll(async () => {
  api = await loadClient(DOCUMENT);
  await once(server.listen(0, "127.0.0.1"), "listening");
  baseUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
});
afterAll(() => server.close().closeAllConnections());
afterEach(() => jest.restoreAllMocks());

type Next = (request: Request) => Promise<Response>;
const cloning = (request: Request, next: Next) => next(request.clone());
const clientWith = (options = {}) => api.createClient({ baseUrl, credentials: { key: "k" }, ...options });

/** Answers the first path with a redirect, and notes what arrives. */
function redirecting(status: number): string[] {
  const seen: string[] = [];
  answer = async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    seen.push([request.method, request.url, request.headers["x-sum"], request.headers.referer, body].join(" "));
    response.writeHead(request.url === "/next" ? 200 : status, { location: "/next" }).end();
  };
  return seen;
}

test.each(["open", "keyed"])("init reaches fetch for each clone and redirect of %s", async (name) => {
  redirecting(307);
  const paths: string[] = [];
  const dispatcher = {
    dispatch(options: { path: string }, handler: object) {
      paths.push(options.path);
      return outerGlobal[Symbol.for("undici.globalDispatcher.1")].dispatch(options, handler);
    },
  };
  const outerGlobal = fetch.constructor("return globalThis")();
  const spy = jest.spyOn(globalThis, "fetch");
  await api[name](clientWith({ middleware: [cloning], init: { dispatcher } }), { init: { next: { tags: ["a"] } } });
  expect(paths).toEqual([`/${name}`, "/next"]);
  expect(spy.mock.calls.map(([, init]) => (init as Exports).next)).toEqual(
    Array(name === "open" ? 1 : 2).fill({ tags: ["a"] }),
  );
});

test.each(["open", "keyed"])("what middleware changed in %s holds after a redirect", async (name) => {
  const signing = async (request: Request, next: Next) => {
    const body = `${await request.text()}, signed`;
    const headers = [...request.headers, ["x-sum", "1"]] as [string, string][];
    const options = { referrer: `${baseUrl}/page`, referrerPolicy: "unsafe-url" } as const;
    return next(new Request(request, { method: "POST", body, headers, ...options }));
  };
  const client = clientWith({ middleware: [signing], init: { referrerPolicy: "no-referrer" } });
  const seen = redirecting(308);
  await api[name](client, { body: "text" });
  expect(seen).toEqual([`/${name}`, "/next"].map((path) => `POST ${path} 1 ${baseUrl}/page text, signed`));
  const after = redirecting(303);
  await api[name](client, { body: "text" });
  expect(after[1]).toBe(`GET /next 1 ${baseUrl}/page `);
});

test("without a key, a redirect is left to fetch", async () => {
  redirecting(307);
  const { response } = await api.keyed(clientWith({ credentials: {} }));
  expect(response.redirected).toBe(true);
});

describe("after a garbage collection", () => {
  test.each([
    ["no middleware", []],
    ["a clone", [cloning]],
  ])("the signal aborts the connection, with %s", async (_, middleware) => {
    const controller = new AbortController();
    answer = () => {};
    const pending = api.keyed(clientWith({ middleware }), { signal: controller.signal });
    const [, response] = await once(server, "request");
    await collect();
    controller.abort("enough");
    await expect(pending).rejects.toBe("enough");
    await once(response, "close");
  });

  test("content that nobody can read any more gives its connection up", async () => {
    answer = (_request, response) => void response.writeHead(500).write("start");
    const closed = once(server, "request").then(([, response]) => once(response, "close"));
    await api.open(clientWith()).catch(() => {});
    await collect();
    expect(await Promise.race([closed, sleep(5000, "open", { ref: false })])).toEqual([]);
  });

  test("a signal of middleware aborts a clone further in", async () => {
    const controller = new AbortController();
    const timing = (request: Request, next: Next) => next(new Request(request, { signal: controller.signal }));
    answer = () => {};
    const pending = api.open(clientWith({ middleware: [timing, cloning] }));
    await once(server, "request");
    await collect();
    controller.abort("late");
    await expect(pending).rejects.toBe("late");
  });

  test.each([
    ["text", () => "a"],
    ["a stream", () => new Blob(["a"]).stream()],
  ])("the file that answers %s can be read, and aborted", async (_, content) => {
    const controller = new AbortController();
    answer = (_request, response) => void response.write("start");
    const given = { body: content(), signal: controller.signal };
    const body = await api.open(clientWith({ middleware: [cloning] }), given).then((reply: Exports) => reply.body);
    await collect();
    const reader = body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe("start");
    await collect();
    controller.abort();
    await expect(reader.read()).rejects.toMatchObject({ name: "AbortError" });
  });
});

describe("a streamed upload", () => {
  test.each(["open", "keyed"])("of %s is not kept", async (name) => {
    answer = (request, response) => request.resume().on("end", () => response.end());
    const chunks: WeakRef<Uint8Array>[] = [];
    async function* body() {
      for (let count = 0; count < 20; count++) {
        const chunk = new Uint8Array(2 ** 20);
        chunks.push(new WeakRef(chunk));
        yield chunk;
      }
      await collect();
      expect(chunks.filter((chunk) => chunk.deref()).length).toBeLessThan(10);
    }
    expect((await api[name](clientWith(), { body: body() })).status).toBe(200);
  });

  test("gets a redirect that is declared, or that init asks for", async () => {
    redirecting(303);
    const given = () => ({ body: new Blob(["a"]).stream() });
    expect((await api.moving(clientWith(), given())).status).toBe(303);
    expect((await api.keyed(clientWith({ init: { redirect: "follow" } }), given())).status).toBe(200);
    await expect(api.open(clientWith(), given())).rejects.toThrow('pass init: { redirect: "follow" }');
  });

  test("follows a redirect if release 0.2.0 generated its function", async () => {
    const seen = redirecting(303);
    const body = [{ mediaType: "application/octet-stream", write: writeBinary }];
    const released = { id: "open", method: "POST", path: "/open", body, replies: { 200: {} } };
    const reply = call(clientWith(), { body: new Blob(["a"]).stream() }, released);
    await expect(reply).resolves.toMatchObject({ status: 200 });
    expect(seen).toEqual(["POST /open   a", "GET /next   "]);
  });
});
