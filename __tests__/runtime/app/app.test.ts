import { trustProxies } from "@viewsmith/runtime";
import { ok, operation, project, send, statusOf } from "../project.js";

let createApp, bases, Orders;
const notImplemented = () => ok("stand-in");
const PATHS = {
  "/orders": { get: operation("listOrders", { tags: ["shop"] }) },
  "/keys": { post: operation("addKey", { tags: ["shop"], security: [{ token: [] }] }) },
};
const MORE = { components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } } };

beforeAll(async () => {
  ({ createApp, bases } = await project(PATHS, MORE));
  Orders = class extends bases["/orders"] {
    get = ({ url, address }) => ok({ url: url.href, address });
  };
});

test.each([
  [() => ({ permission: [] }), 'createApp does not take "permission"'],
  [() => ({ views: { "/order": Orders } }), 'does not take "/order"'],
  [() => ({ views: { "/orders": new Orders() } }), "must be a class that extends View"],
  [() => ({ views: { "/keys": Orders }, security: { token() {} } }), "does not extend that path's generated class"],
  [() => ({ views: { "/keys": bases["/keys"] } }), 'needs the security scheme "token"'],
  [() => ({ views: { "/keys": async () => bases["/keys"] }, security: { token: undefined } }), '"token"'],
  [() => ({ limits: { bodySize: 1 } }), 'limits does not take "bodySize"'],
  [() => ({ limits: { depth: NaN } }), "limits.depth must be a number"],
  [() => ({ basePath: "v1" }), "must start with a slash"],
  [() => ({ proxies: trustProxies(true) }), "the number of proxies"],
])("createApp refuses bad options (%#)", (options, message) => {
  expect(() => createApp({ notImplemented, ...options() })).toThrow(message);
});

test("a requirement is never met in a description without schemes", async () => {
  const paths = { ...PATHS, "/open": { get: operation("open", { security: [{ token: [] }, {}] }) } };
  const app = (await project(paths)).createApp({ notImplemented, security: () => ({ user: "ada" }) });
  const headers = { authorization: "Bearer a" };
  expect([await statusOf(app, "POST /keys", { headers }), await statusOf(app, "GET /open")]).toEqual([401, 200]);
});

test("a secured operation with no view and no authenticator answers 401", async () => {
  expect(await statusOf(createApp({ notImplemented }), "POST /keys", { headers: { authorization: "Bearer a" } })).toBe(
    401,
  );
});

test.each([
  ["the class", () => Orders],
  ["a default export", () => ({ default: Orders })],
  ["a module", () => ({ Orders, pageSize: 20 })],
  ["a CommonJS module", () => ({ default: { Orders } })],
])("a loader may give %s, and runs once", async (_, loaded) => {
  const loader = jest.fn(async () => loaded());
  const app = createApp({ notImplemented, views: { "/orders": loader } });
  expect(loader).not.toHaveBeenCalled();
  const replies = await Promise.all([send(app, "GET /orders"), send(app, "GET /orders")]);
  expect(replies.map(({ body }) => body.url)).toEqual(["http://localhost/orders", "http://localhost/orders"]);
  expect(loader).toHaveBeenCalledTimes(1);
});

test("a load that fails is a 500, and is tried again", async () => {
  const loader = jest.fn().mockRejectedValueOnce(new Error("EMFILE")).mockResolvedValue(Orders);
  const app = createApp({ notImplemented, views: { "/orders": loader }, logger: { error() {} } });
  expect([await statusOf(app, "GET /orders"), await statusOf(app, "GET /orders")]).toEqual([500, 200]);
});

test("one class can serve a tag, with Allow for each path", async () => {
  const byTag = await project(PATHS, MORE, { groupBy: "tag" });
  class Shop extends byTag.bases["/orders"] {
    operationPolicies = { addKey: { permissions: [{ hasPermission: () => false }] } };
    listOrders = () => ok("orders");
  }
  const app = byTag.createApp({ views: { "/orders": Shop, "/keys": Shop }, security: () => ({ user: "ada" }) });
  expect((await send(app, "GET /orders")).body).toBe("orders");
  expect((await send(app, "OPTIONS /keys")).headers.allow).toBe("POST, OPTIONS");
  expect(await statusOf(app, "POST /keys", { headers: { authorization: "Bearer a" } })).toBe(403);
});

test.each([
  [undefined, "10.0.0.1", "http://localhost/orders"],
  [1, "10.0.0.2", "https://shop.example/orders"],
  [2, "2001:db8::7", "https://shop.example/orders"],
  [9, "6.6.6.6", "https://shop.example/orders"],
  [(address) => address.startsWith("10."), "2001:db8::7", "https://shop.example/orders"],
  [() => false, "10.0.0.1", "http://localhost/orders"],
])("with trustProxies %p the client is %s", async (trusted, address, url) => {
  const headers = {
    "x-forwarded-for": "6.6.6.6, [2001:db8::7]:4711, 10.0.0.2:80",
    "x-forwarded-proto": "https",
    "x-forwarded-host": "evil.example, shop.example",
  };
  const app = createApp({ notImplemented, views: { "/orders": Orders }, proxies: trusted && trustProxies(trusted) });
  expect((await send(app, "GET /orders", { headers, address: "::ffff:10.0.0.1" })).body).toEqual({ address, url });
});
