import { memoryStore, throttle } from "@viewsmith/runtime";
import { ok, operation, project, send, statusOf } from "../project.js";

let appWith;
beforeAll(async () => {
  const { createApp, bases } = await project(
    { "/a": { get: operation("getA"), put: operation("putA") }, "/b": { get: operation("getB") } },
    {
      security: [{}, { key: [] }],
      components: { securitySchemes: { key: { type: "apiKey", in: "query", name: "as" } } },
    },
  );
  // Each request makes its view's throttles anew, as a field initialiser does.
  const viewOf = (path, fields) =>
    class extends bases[path] {
      fields = Object.assign(this, fields());
    };
  appWith = (fields, options) =>
    createApp({
      views: { "/a": viewOf("/a", fields), "/b": viewOf("/b", fields) },
      security: { key: ({ credential }) => ({ user: credential === "odd" ? {} : { id: credential } }) },
      notImplemented: () => ok(),
      ...options,
    });
});
afterEach(() => jest.restoreAllMocks());

const once = (options) => [throttle({ limit: 1, seconds: 60, ...options })];
const inView = (options) => appWith(() => ({ throttles: once(options) }));

test("a concurrent burst admits exactly the limit, until the window ends", async () => {
  const now = jest.spyOn(Date, "now").mockReturnValue(0);
  const app = inView({ limit: 10 });
  const statuses = await Promise.all(Array.from({ length: 50 }, () => statusOf(app, "GET /a")));
  expect(statuses.filter((status) => status === 200)).toHaveLength(10);
  now.mockReturnValue(17_500);
  expect(await send(app, "GET /a")).toMatchObject({ status: 429, headers: { "retry-after": "43" } });
  now.mockReturnValue(60_000);
  expect(await statusOf(app, "GET /a")).toBe(200);
});

test.each([
  ["two users at one address", () => inView(), ["GET /a?as=ada", "1.1.1.1"], ["GET /a?as=bob", "1.1.1.1"], false],
  ["one user at two addresses", () => inView(), ["GET /a?as=ada", "1.1.1.1"], ["GET /a?as=ada", "2.2.2.2"], true],
  ["a user named like an address", () => inView(), ["GET /a?as=1.1.1.1"], ["GET /a", "1.1.1.1"], false],
  ["two anonymous addresses", () => inView(), ["GET /a", "1.1.1.1"], ["GET /a", "2.2.2.2"], false],
  ["one IPv6 network", () => inView(), ["GET /a", "2001:db8::1"], ["GET /a", "2001:0DB8:0:0:9::2"], true],
  ["two IPv6 networks", () => inView(), ["GET /a", "2001:db8::1"], ["GET /a", "2001:db8:0:1::1"], false],
  ["two users, by address", () => inView({ by: "address" }), ["GET /a?as=ada", "::1"], ["GET /a?as=bob", "::1"], true],
  ["everyone", () => inView({ by: "everyone" }), ["GET /a", "1.1.1.1"], ["GET /a", "2.2.2.2"], true],
  ["requests without a key", () => inView({ by: () => undefined }), ["GET /a"], ["GET /a"], false],
  ["two methods of a view", () => inView(), ["GET /a"], ["PUT /a"], true],
  ["two views", () => inView(), ["GET /a"], ["GET /b"], false],
  ["two views in one scope", () => inView({ scope: "all" }), ["GET /a"], ["GET /b"], true],
  [
    "two views under the app's throttle",
    () => appWith(() => ({}), { throttles: once() }),
    ["GET /a"],
    ["GET /b"],
    true,
  ],
  [
    "an operation's throttle and the app's",
    () => appWith(() => ({ operationPolicies: { get: { throttles: once() } } }), { throttles: once() }),
    ["GET /a"],
    ["PUT /a"],
    false,
  ],
])("whether %s share a count", async (_, makeApp, first, second, isShared) => {
  const app = makeApp();
  expect(await statusOf(app, first[0], { address: first[1] })).toBe(200);
  expect(await statusOf(app, second[0], { address: second[1] })).toBe(isShared ? 429 : 200);
});

test("X-Forwarded-For does not buy a new count", async () => {
  const app = inView();
  const from = (claimed) => statusOf(app, "GET /a", { address: "1.1.1.1", headers: { "x-forwarded-for": claimed } });
  expect([await from("2.2.2.2"), await from("3.3.3.3")]).toEqual([200, 429]);
});

test("mistakes are named", async () => {
  expect(() => throttle({ limit: 5, seconds: 0.5 })).toThrow("whole numbers");
  expect(() => throttle({ limit: 5, seconds: 1, by: "ip" })).toThrow("counts `by`");
  const logger = { error: jest.fn() };
  await send(
    appWith(() => ({ throttles: once() }), { logger }),
    "GET /a?as=odd",
  );
  expect(logger.error.mock.calls[0][0].err.message).toContain("needs `user.id`");
});

test("a full memory store forgets quiet keys and keeps busy ones", () => {
  const store = memoryStore({ maxKeys: 100 });
  for (let index = 0; index < 1000; index++) {
    store.increment(`key ${index}`, 60);
    if (index % 20 === 0) store.increment("busy", 60);
  }
  expect(store.read("busy", 60).count).toBe(50);
  expect(store.read("key 999", 60).count).toBe(1);
  expect(store.read("key 899", 60).count).toBe(0);
});
