import { setTimeout as sleep } from "node:timers/promises";
import { deadline, skipVary, throttle } from "@viewsmith/runtime";
import { generateFiles } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";
import { json, ok, operation, project, send, statusOf } from "../project.js";
import { gate, header, logged, logger } from "./shop.js";

const required = { required: true, schema: { type: "string" } };
const empty = { description: "Empty" };
let createApp, bases;

beforeAll(async () => {
  const tagged = { description: "OK", headers: { ETag: required, RateLimit: required }, content: json() };
  const parameters = [header("X-Tenant"), header("X-Request-Id"), header("If-None-Match")];
  const guarded = (id, responses) => operation(id, { parameters: [header("If-Match", true)], responses });
  ({ createApp, bases } = await project({
    "/prices": { parameters, get: operation("listPrices"), post: operation("addPrice") },
    "/order": {
      get: operation("getOrder", { responses: { 200: tagged } }),
      put: guarded("putOrder", { 200: empty, 428: empty }),
      delete: guarded("deleteOrder", { 200: empty }),
    },
    "/events": { get: operation("follow", { responses: { 200: { ...empty, content: { "text/event-stream": {} } } } }) },
  }));
});
beforeEach(() => jest.clearAllMocks());

test("a read names its declared headers in Vary, but for preconditions and those that it skips", async () => {
  const skip = (request) => skipVary(request, "X-Request-ID");
  const varyOf = async (line, options = {}) =>
    (await send(createApp({ notImplemented: () => ok(), ...options }), line)).headers.vary;
  expect(await varyOf("GET /prices")).toBe("x-tenant, x-request-id");
  expect(await varyOf("HEAD /prices")).toBe("x-tenant, x-request-id");
  expect(await varyOf("POST /prices")).toBeUndefined();
  expect(await varyOf("GET /prices", { notImplemented: (request) => (skip(request), ok()) })).toBe("x-tenant");
  expect(await varyOf("GET /prices", { middleware: [(request, next) => (skip(request), next())] })).toBe("x-tenant");
});

test("a missing If-Match is 428 only where that status is declared", async () => {
  const app = createApp({ notImplemented: () => ({ status: 200 }) });
  expect([await statusOf(app, "PUT /order"), await statusOf(app, "DELETE /order")]).toEqual([428, 400]);
  expect(await statusOf(app, "PUT /order", { headers: { "if-match": '"1"' } })).toBe(200);
});

test("reply validation counts the required headers that the steps supply, and no others", async () => {
  const appOf = (etag) =>
    createApp({
      views: {
        "/order": class extends bases["/order"] {
          etag = () => etag;
          get = () => ok();
        },
      },
      notImplemented: () => ok(),
      throttles: [throttle({ limit: 9, seconds: 1, headers: true })],
      validateReplies: true,
      logger,
    });
  expect(await send(appOf("1"), "GET /order")).toMatchObject({ status: 200, headers: { etag: '"1"' } });
  expect(await statusOf(appOf(undefined), "GET /order")).toBe(500);
  expect(logged()).toEqual([expect.stringContaining("etag is required")]);
});

test("a reply's type lets a handler leave out the supplied headers that the app names, and no others", async () => {
  const reply = (headers) => ({ description: "OK", headers });
  const responses = {
    200: { $ref: "#/components/responses/Tagged" },
    201: reply({ ETag: required, Location: required }),
    404: reply({ ETag: required }),
    429: reply({ RateLimit: required }),
    503: reply({ "RateLimit-Policy": required }),
  };
  const { files } = await generateFiles({
    openapi: "3.1.0",
    info: { title: "Orders", version: "1" },
    paths: { "/order": { get: operation("getOrder", { responses }), put: operation("putOrder", { responses }) } },
    components: { responses: { Tagged: { ...reply({ ETag: required }), content: json({ type: "string" }) } } },
  });
  const errorsOf = (text) => {
    const imports = 'import type { GetOrderReply, PutOrderReply } from "./views/order.js";';
    return typeErrors(new Map([...files, ["use.ts", imports + text]]));
  };

  const byDefault = `
    export const tagOf = (reply: Exclude<GetOrderReply, Response>): string => reply.status === 200 ? reply.headers.etag : "";
    // @ts-expect-error
    export const untagged: GetOrderReply | PutOrderReply = { status: 200, body: "" };`;
  expect(errorsOf(byDefault)).toEqual([]);

  const named = `
    declare module "./index.js" { interface AppTypes { suppliedHeaders: "etag" | "RateLimit" | "location" } }
    export const reads: GetOrderReply[] = [
      { status: 200, body: "" },
      { status: 200, body: "", headers: { etag: "a", other: 1 } },
      { status: 201, headers: { location: "/" } },
      // @ts-expect-error
      { status: 200 },
      // @ts-expect-error
      { status: 200, body: "", headers: { etag: 1 } },
      // @ts-expect-error
      { status: 201 },
      // @ts-expect-error
      { status: 404 },
      // @ts-expect-error
      { status: 503 },
    ];
    export const writes: PutOrderReply[] = [
      { status: 429 },
      // @ts-expect-error
      { status: 200, body: "" },
    ];`;
  expect(errorsOf(named)).toEqual([]);
});

test.each([
  ["7", 1],
  ['"7"', 0],
  ['W/"7"', 0],
])("a handler's ETag %s is sent as it is, with %i warnings", async (etag, count) => {
  const app = createApp({ logger, notImplemented: () => ({ ...ok(), headers: { etag } }) });
  await send(app, "POST /prices");
  expect((await send(app, "POST /prices")).headers.etag).toBe(etag);
  expect(logger.warn.mock.calls.map(([, message]) => message)).toEqual(
    Array(count).fill(expect.stringContaining("addPrice needs double quotes")),
  );
});

test("an event stream tells nginx not to buffer it", async () => {
  const app = createApp({ notImplemented: () => ok([{ data: "a" }]) });
  expect((await send(app, "GET /events")).headers["x-accel-buffering"]).toBe("no");
});

test.each([
  ["leaves", 499, 5],
  ["waits for a deadline", 503, 0.01],
])("where a client %s, middleware sees %i and no error is logged", async (_, status, seconds) => {
  const leave = new AbortController();
  const seen = gate();
  const app = createApp({
    logger,
    middleware: [deadline({ seconds }), (_, next) => next().then((reply) => (seen.open(reply.status), reply))],
    async notImplemented({ signal }) {
      if (status === 499) leave.abort();
      await sleep(5000, undefined, { signal });
    },
  });
  await send(app, "POST /prices", { signal: leave.signal });
  expect([await seen, logged()]).toEqual([status, []]);
});
