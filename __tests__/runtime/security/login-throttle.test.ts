import { attemptLogin, Forbidden, memoryStore, throttleLogins, Unauthorized } from "@viewsmith/runtime";
import { json, ok, operation, project, statusOf } from "../project.js";

const securitySchemes = {
  basic: { type: "http", scheme: "basic" },
  key: { type: "apiKey", in: "header", name: "X-Key" },
  staff: { type: "http", scheme: "bearer" },
  guest: { type: "apiKey", in: "header", name: "Authorization" },
  certificate: { type: "mutualTLS" },
};
const guarded = (id, ...names) => ({ get: operation(id, { security: names.map((name) => ({ [name]: [] })) }) });
const guess = (count) => ({ authorization: `Basic ${btoa(`ada:guess ${count}`)}`, "x-key": `key ${count}` });
const accept = () => ({ user: "bob" });
const refuse = () => undefined;
const forbid = () => Promise.reject(new Forbidden());
let createApp;

beforeAll(async () => {
  const paths = {
    "/me": guarded("me", "basic", "key"),
    "/tokens": guarded("tokens", "staff", "guest"),
    "/pairs": { get: operation("pairs", { security: [{ key: [], basic: [] }] }) },
    "/sessions": { post: operation("logIn", { requestBody: { content: json() } }) },
    "/devices": guarded("devices", "certificate", "key"),
  };
  ({ createApp } = await project(paths, { components: { securitySchemes } }));
});

async function statuses(path, security, headers) {
  const loginThrottle = throttleLogins({ limit: 2, seconds: 300 });
  const app = createApp({ notImplemented: () => ok(), loginThrottle, security, logger: { error() {} } });
  const all = [];
  const headersOf = typeof headers === "function" ? headers : () => headers;
  while (all.length < 4)
    all.push(await statusOf(app, `GET ${path}`, { headers: headersOf(all.length), address: "192.0.2.1" }));
  return all;
}

test.each([
  ["is good", accept, [200, 200, 429, 429]],
  ["ends the request with 403", forbid, [403, 429, 429, 429]],
  ["cannot be judged", () => Promise.reject(new Error("Down")), [500, 500, 429, 429]],
  ["is wrong too", refuse, [401, 429, 429, 429]],
])("a wrong password counts beside a credential that %s", async (_, key, wanted) => {
  const basic = jest.fn(refuse);
  expect(await statuses("/me", { basic, key }, guess)).toEqual(wanted);
  expect(basic).toHaveBeenCalledTimes(wanted.indexOf(429));
});

test("a refusal counts whatever its 4xx status, and an outage does not", async () => {
  expect(await statuses("/me", { basic: forbid }, guess)).toEqual([403, 403, 429, 429]);
  expect(await statuses("/me", { basic: () => Promise.reject(new Error()) }, guess)).toEqual([500, 500, 500, 500]);
});

test("a credential that a later scheme accepts is no wrong guess, nor is a missing certificate", async () => {
  const fine = [200, 200, 200, 200];
  expect(await statuses("/tokens", { staff: refuse, guest: accept }, { authorization: "Bearer a" })).toEqual(fine);
  expect(await statuses("/devices", { certificate: refuse, key: accept }, guess)).toEqual(fine);
  expect(await statuses("/devices", { certificate: refuse }, {})).toEqual([401, 401, 429, 429]);
});

test("a wrong credential that comes again is one guess, also across processes, and is not stored", async () => {
  const store = memoryStore();
  const increment = jest.spyOn(store, "increment");
  const security = { basic: ({ credential }) => credential.password === "right" && accept(), key: refuse };
  const newApp = () =>
    createApp({
      notImplemented: () => ok(),
      loginThrottle: throttleLogins({ limit: 2, seconds: 300 }),
      throttleStore: store,
      security,
    });
  const get = (headers) => statusOf(newApp(), "GET /me", { headers, address: "192.0.2.1" });
  const repeats = await Promise.all(Array.from({ length: 25 }, () => get({ "x-key": "expired" })));
  expect(new Set(repeats)).toEqual(new Set([401]));
  expect(await get({ authorization: `Basic ${btoa("ada:right")}` })).toBe(200);
  expect([await get({ "x-key": "other" }), await get({ "x-key": "expired" })]).toEqual([401, 429]);
  expect(JSON.stringify(increment.mock.calls)).not.toContain("expired");
});

test("one password that is tried on many accounts is many guesses", async () => {
  const spray = (count) => ({ ...guess(0), "x-key": `account ${count}` });
  expect(await statuses("/pairs", { key: accept, basic: refuse }, spray)).toEqual([401, 401, 429, 429]);
});

describe("attemptLogin", () => {
  const appOf = (judge, loginThrottle = throttleLogins({ limit: 3, seconds: 300 })) =>
    createApp({
      loginThrottle,
      logger: { error() {} },
      async notImplemented(request) {
        const user = await attemptLogin(request, request.body, () => judge(request.body));
        return user ? ok(user) : { status: 401 };
      },
    });
  const logIn = (app, password, address = "192.0.2.1") => statusOf(app, "POST /sessions", { json: password, address });

  test.each([
    ["gives nothing", refuse],
    ["throws", () => Promise.reject(new Unauthorized())],
  ])("counts a judge that %s, and then does not ask it", async (_, refusal) => {
    const judge = jest.fn((password) => (password === "right" ? "ada" : refusal()));
    const app = appOf(judge);
    const all = [];
    for (const password of ["a", "a", "right", "b", "c", "d", "right"]) all.push(await logIn(app, password));
    expect(all).toEqual([401, 401, 200, 401, 401, 429, 429]);
    expect(judge).toHaveBeenCalledTimes(5);
    expect(await logIn(app, "right", "192.0.2.2")).toBe(200);
  });

  test("fails closed without a loginThrottle", async () => {
    expect(await logIn(appOf(accept, null), "right")).toBe(500);
  });
});
