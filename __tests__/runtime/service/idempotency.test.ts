import { text } from "node:stream/consumers";
import { isDeepStrictEqual } from "node:util";
import { deadline, HttpError, idempotency, loadObject, memoryIdempotencyStore } from "@viewsmith/runtime";
import { compression } from "@viewsmith/runtime/compression";
import fc from "fast-check";
import { ok } from "../project.js";
import { gate, logged, pause, pay, shop } from "./shop.js";

let appOf, bases, paid;
beforeAll(async () => ({ appOf, bases } = await shop()));
beforeEach(() => {
  jest.clearAllMocks();
  paid = 0;
});
afterEach(() => jest.restoreAllMocks());

const payOnce = () => ({ status: 201, body: { id: ++paid }, headers: { location: "/1", "set-cookie": "a=b" } });
const once = (handler = payOnce, options = {}) => appOf([idempotency(options)], handler);
const keyed = (key) => ({ headers: { "idempotency-key": key } });
const bytes = (body) => ({ body, headers: { "content-type": "application/octet-stream" } });

function upload(content) {
  const body = new FormData();
  body.set("file", new File([content], "a.txt"));
  return { body };
}

test("a repeat gets the first reply, without its cookie", async () => {
  const app = once();
  const [first, again] = [await pay(app), await pay(app)];
  const { "set-cookie": cookie, ...headers } = first.headers;
  expect(cookie).toBe("a=b");
  expect(again).toEqual({ status: 201, body: { id: 1 }, headers: { ...headers, "idempotent-replayed": "true" } });
});

test.each([
  ["quotes", {}, keyed('"a"'), "replayed"],
  ["another order of properties", { json: { a: 1, b: 2 } }, { json: { b: 2, a: 1 } }, "replayed"],
  ["another request id", {}, { headers: { "x-request-id": "2" } }, "replayed"],
  ["another boundary", upload("a"), upload("a"), "replayed"],
  ["the same stream", bytes("a"), bytes("a"), "replayed"],
  ["another key", {}, keyed("b"), "new"],
  ["another user", {}, { headers: { authorization: "Bearer bob" } }, "new"],
  ["no user", {}, { headers: { authorization: "" } }, "new"],
  ["another operation", {}, { line: "POST /refunds/1" }, "new"],
  ["another body", {}, { json: { cents: 6 } }, 422],
  ["another date", { json: { at: "2030-01-01T00:00:00Z" } }, { json: { at: "2031-01-01T00:00:00Z" } }, 422],
  ["another path value", { line: "POST /refunds/1" }, { line: "POST /refunds/2" }, 422],
  ["another query", {}, { line: "POST /payments?note=a" }, 422],
  ["another tenant", {}, { headers: { "x-tenant": "b" } }, 422],
  ["another file", upload("a"), upload("b"), 422],
  ["another stream", bytes("a"), bytes("b"), 422],
  ["an empty key", {}, keyed('""'), 400],
  ["a long key", {}, keyed("a".repeat(256)), 400],
])("a second request with %s", async (_, first, second, wanted) => {
  const app = once();
  expect((await pay(app, first)).status).toBe(201);
  const { status, body } = await pay(app, second);
  expect(status === 201 ? ["replayed", "new"][body.id - 1] : status).toBe(wanted);
});

test("two bodies count as one request only if they are equal", async () => {
  const small = fc.jsonValue({ maxDepth: 2, stringUnit: fc.constantFrom("list", "object", "") });
  const property = fc.asyncProperty(small, small, async (a, b) => {
    const app = once();
    await pay(app, { json: { value: a } });
    const isSame = (await pay(app, { json: { value: b } })).status === 201;
    const [left, right] = JSON.parse(JSON.stringify([a, b]));
    expect(isSame).toBe(isDeepStrictEqual(left, right));
  });
  await fc.assert(property, { seed: 23, numRuns: 50, examples: [[["object", []], {}]] });
});

test("the handler can still read a streamed body", async () => {
  const app = once(async ({ body }) => ({ status: 201, body: await text(body) }));
  expect((await pay(app, bytes("abc"))).body).toBe("abc");
});

test("of fifty at once, one works and the rest get 409", async () => {
  const slow = gate();
  const app = once(() => slow.then(payOnce));
  let refused = 0;
  const all = Array.from({ length: 50 }, () =>
    pay(app).then(({ status }) => (++refused === 49 && slow.open(), status)),
  );
  expect((await Promise.all(all)).sort()).toEqual([201, ...Array(49).fill(409)]);
  expect(paid).toBe(1);
});

test.each([
  [402, 402],
  [429, 201],
  [500, 201],
])("after the handler's %i, a repeat gets %i", async (status, wanted) => {
  const app = once(jest.fn(payOnce).mockRejectedValueOnce(new HttpError(status)));
  expect([(await pay(app)).status, (await pay(app)).status]).toEqual([status, wanted]);
});

test("a failed check does not use the key up, and a view may set the policy too", async () => {
  let found;
  class Payments extends bases["/payments"] {
    middleware = [idempotency()];
    account = loadObject(this, () => found);
    post = payOnce;
  }
  for (const outer of [[], [idempotency()]]) {
    [found, paid] = [undefined, 0];
    const app = appOf(outer, payOnce, { views: { "/payments": Payments } });
    expect([(await pay(app, { json: [] })).status, (await pay(app)).status]).toEqual([400, 404]);
    found = {};
    expect([(await pay(app)).body, (await pay(app)).body]).toEqual([{ id: 1 }, { id: 1 }]);
  }
});

test("work that outlives a deadline is not done again", async () => {
  const slow = gate();
  const app = appOf([deadline({ seconds: 0.3 }), idempotency()], () => slow.then(payOnce));
  expect([(await pay(app)).status, (await pay(app)).status]).toEqual([503, 409]);
  slow.open();
  await pause(10);
  expect((await pay(app)).body).toEqual({ id: 1 });
});

test("a reply is kept before it is compressed", async () => {
  const app = appOf([idempotency(), compression({ minBytes: 0 })], payOnce);
  const init = { method: "POST", headers: { "idempotency-key": "a", "accept-encoding": "gzip" } };
  const first = await app.fetch(new Request("http://localhost/payments", init));
  delete init.headers["accept-encoding"];
  const again = await app.fetch(new Request("http://localhost/payments", init));
  expect([first.headers.get("content-encoding"), await again.json()]).toEqual(["gzip", { id: 1 }]);
});

test.each([
  ["bytes", () => ({ status: 201, body: new TextEncoder().encode("é") }), "é", 201],
  ["a Response", () => Response.json("é"), "é", 200],
  ["a long text", () => ({ status: 201, body: "ééééé" }), "ééééé", 410],
  ["a long Response", () => Response.json("ééééé"), "ééééé", 410],
  ["a stream", () => new Response("a"), "a", 410],
])("%s is sent whole, and never made twice", async (_, reply, body, status) => {
  const handler = jest.fn(reply);
  const app = once(handler, { maxReplyBytes: 8 });
  expect((await pay(app)).body).toBe(body);
  expect(await pay(app)).toMatchObject(status === 410 ? { status } : { status, body });
  expect(handler).toHaveBeenCalledTimes(1);
});

test("a key expires, and a full store forgets the oldest", async () => {
  const app = once(payOnce, { seconds: 60, store: memoryIdempotencyStore({ maxBytes: 1500 }) });
  const ids = [];
  for (const key of "abcbca") ids.push((await pay(app, keyed(key))).body.id);
  expect(ids).toEqual([1, 2, 3, 2, 3, 4]);
  jest.spyOn(Date, "now").mockReturnValue(Date.now() + 61_000);
  expect((await pay(app)).body.id).toBe(5);
});

test("without its store no work is done, and work that is done is reported", async () => {
  const down = () => Promise.reject(new Error("Down"));
  expect((await pay(once(payOnce, { store: { claim: down, release: down } }))).status).toBe(500);
  expect((await pay(once(payOnce, { store: { claim: () => "claimed", save: down } }))).body).toEqual({ id: 1 });
  expect(logged()).toEqual(["Down", "Down"]);
});

test("refuses bad options", () => {
  expect(() => idempotency({ ttl: 1 })).toThrow('does not take "ttl"');
  expect(() => idempotency({ seconds: 0 })).toThrow("`seconds`");
});

test("a record's hash of the request depends on the key, which the store never sees", async () => {
  const save = jest.fn();
  const store = { claim: () => "claimed", save, release() {} };
  const app = appOf([idempotency({ store })], () => ok());
  for (const key of ["first-key", "second-key"]) await pay(app, { headers: { "idempotency-key": key } });
  expect(new Set(save.mock.calls.map(([, record]) => record)).size).toBe(2);
  expect(JSON.stringify(save.mock.calls)).not.toContain("-key");
});
