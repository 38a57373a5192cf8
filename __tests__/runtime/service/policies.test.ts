import { around, Conflict, csrf, loadObject, refuseNul, ServiceUnavailable, throttle } from "@viewsmith/runtime";
import { ok, send, statusOf } from "../project.js";
import { logged, logger, pay, shop } from "./shop.js";

let appOf, bases;
beforeAll(async () => ({ appOf, bases } = await shop()));
beforeEach(() => jest.clearAllMocks());

const fail = (error) => () => Promise.reject(error);

describe("around", () => {
  test("runs only after the checks, and surrounds the object, the preconditions and the handler", async () => {
    const log = [];
    class Payments extends bases["/payments"] {
      found = loadObject(this, () => log.push("object"));
      etag = () => void log.push("etag");
      post = () => (log.push("handler"), ok());
      finalize = (reply) => (log.push("finalize"), reply);
    }
    const hook = (name) =>
      around(async ({ user, body }, next) => {
        log.push(`${name} ${user.id} ${body.cents}`);
        const reply = await next();
        log.push(`${name} ${reply.status}`);
        return reply;
      });
    const app = appOf([hook("outer"), hook("inner")], ok, { views: { "/payments": Payments } });
    await pay(app, { headers: { authorization: "Bearer eve" } });
    await pay(app, { json: [] });
    expect(log.splice(0)).toEqual(["finalize", "finalize"]);
    await pay(app);
    expect(log.join()).toBe("outer ada 5,inner ada 5,object,etag,handler,inner 200,outer 200,finalize");
  });

  test("gets errors as replies, may answer itself, and cannot run the handler twice", async () => {
    const handler = jest.fn(fail(new Conflict()));
    const statusWith = async (hook) => (await pay(appOf([around(hook)], handler))).status;
    expect(await statusWith(async (_, next) => ({ status: (await next()).status + 1 }))).toBe(410);
    expect(await statusWith(() => ({ status: 202 }))).toBe(202);
    expect(await statusWith((_, next) => next().then(next))).toBe(500);
    expect(handler).toHaveBeenCalledTimes(2);
  });
});

describe("mapError", () => {
  const statusWith = async (mapError, error = new Error("duplicate")) =>
    (await pay(appOf([], fail(error), { mapError }))).status;

  test("comes before the log, and is not asked about HTTP errors", async () => {
    expect(await statusWith(() => new Conflict())).toBe(409);
    expect(await statusWith(() => new Conflict(), new ServiceUnavailable())).toBe(503);
    expect(logged()).toEqual([]);
  });

  test("loses no error, whatever it does", async () => {
    expect(await statusWith(() => undefined)).toBe(500);
    expect(await statusWith(({ cause }) => cause.code)).toBe(500);
    expect(await statusWith((cause) => new ServiceUnavailable("Busy", { cause }))).toBe(503);
    expect(logged()).toEqual(["duplicate", expect.stringContaining("code"), "duplicate", "Busy"]);
  });
});

describe("csrf", () => {
  const TRUSTED = "https://app.example.com";
  test.each([
    [undefined, undefined, 200],
    ["same-origin", "https://public.example.com", 200],
    ["none", undefined, 200],
    ["same-site", "http://localhost:81", 403],
    ["cross-site", "http://localhost", 403],
    ["cross-site", undefined, 403],
    ["cross-site", TRUSTED, 200],
    [undefined, TRUSTED, 200],
    [undefined, "http://localhost", 200],
    [undefined, "https://localhost", 200],
    [undefined, "http://localhost:81", 403],
    [undefined, "null", 403],
  ])("Sec-Fetch-Site %s with Origin %s gets %i, and may always read", async (site, origin, status) => {
    const headers = { ...(site && { "sec-fetch-site": site }), ...(origin && { origin }) };
    const app = appOf([csrf({ trustedOrigins: [TRUSTED] })], () => ok());
    expect((await pay(app, { headers })).status).toBe(status);
    expect(await statusOf(app, "GET /payments", { headers })).toBe(200);
  });

  test("a page on http is not the own origin of a service on https", async () => {
    const init = { method: "POST", headers: { origin: "http://localhost" } };
    expect((await appOf([csrf()], () => ok()).fetch(new Request("https://localhost/payments", init))).status).toBe(403);
  });

  test("refuses what is no origin", () => {
    expect(() => csrf({ trustedOrigins: [`${TRUSTED}/`] })).toThrow("is not an origin");
  });
});

describe("refuseNul", () => {
  const read = async ({ body }) => {
    if (body?.[Symbol.asyncIterator]) for await (const item of body) expect(item).toBeDefined();
    return ok();
  };
  const typed = (type, body) => ({ body, headers: { "content-type": type } });

  test.each([
    [{ json: { a: [1, { "b/c": "x\0" }] } }, "body", "/a/1/b~1c"],
    [{ json: { "a\0": 1 } }, "body", "/a\0"],
    [{ line: "POST /payments?note=%00" }, "query", "/note"],
    [{ line: "POST /refunds/a%00" }, "path", "/id"],
    [typed("application/jsonl", '"a"\n["\\u0000"]\n'), "body", "/1/0"],
  ])("%j is refused", async (request, place, pointer) => {
    const { status, body } = await pay(appOf([refuseNul()], read), request);
    expect([status, body.errors]).toEqual([400, [{ in: place, pointer, message: "must not hold the character NUL" }]]);
  });

  test.each([
    [{ a: ["x\ud800"] }, "/a/0"],
    [{ "\udc00\ud800": 1 }, "/\udc00\ud800"],
  ])("half of a surrogate pair in %j is refused", async (json, pointer) => {
    const { body } = await pay(appOf([refuseNul()], read), { json });
    expect(body.errors).toEqual([{ in: "body", pointer, message: "must not hold half of a surrogate pair" }]);
  });

  test("no authenticator gets it", async () => {
    const security = jest.fn();
    const headers = { authorization: `Basic ${btoa("a\0:b")}` };
    expect((await pay(appOf([refuseNul()], read, { security }), { headers })).status).toBe(400);
    expect(security).not.toHaveBeenCalled();
  });

  test("bytes, whole pairs, and text that only spells it, pass", async () => {
    const form = new FormData();
    form.set("file", new File(["\0"], "a"));
    for (const request of [{ body: form }, typed("application/octet-stream", "\0"), { json: { a: "\\u0000 %00 😀" } }])
      expect((await pay(appOf([refuseNul()], read), request)).status).toBe(200);
  });
});

describe("a throttle", () => {
  test("states each policy, on errors and on its 429 too", async () => {
    const throttles = [
      throttle({ limit: 50, seconds: 3600, headers: 'a "plan"' }),
      throttle({ limit: 1, seconds: 60, headers: true }),
    ];
    const app = appOf([], fail(new Conflict()), { throttles });
    const [first, second] = [await pay(app), await pay(app)];
    expect(first.headers).toMatchObject({
      "ratelimit-policy": '"a \\"plan\\"";q=50;w=3600, "1-in-60s";q=1;w=60',
      ratelimit: '"a \\"plan\\"";r=49;t=3600, "1-in-60s";r=0;t=60',
    });
    expect([second.status, second.headers.ratelimit]).toEqual([429, expect.stringMatching(/r=48.*r=0;/)]);
  });

  test("takes its limit from the request, and keeps the count when that changes", async () => {
    const limit = async ({ header }) => Number(header("x-limit"));
    const app = appOf([], () => ok(), { throttles: [throttle({ limit, seconds: 60 })], logger });
    const all = [];
    for (const each of ["1", "1", "3", "3", "Infinity", "none"])
      all.push((await send(app, "GET /payments", { headers: { "x-limit": each } })).status);
    expect(all).toEqual([200, 429, 200, 429, 200, 500]);
  });
});
