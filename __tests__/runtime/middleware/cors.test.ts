import { cors } from "@viewsmith/runtime";
import { ok, operation, project, send } from "../project.js";

const origin = "https://app.example";
const preflight = { origin, "access-control-request-method": "PUT", "access-control-request-headers": "authorization" };
let appWith;

beforeAll(async () => {
  const { createApp, bases } = await project(
    {
      "/doc": {
        get: operation("read"),
        put: operation("write", { security: [{ token: [] }] }),
        delete: operation("drop"),
      },
    },
    { components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } } },
  );
  const views = { "/doc": bases["/doc"].asView({ disabledMethods: ["DELETE"] }) };
  appWith = (options) => createApp({ views, security() {}, notImplemented: () => ok(), middleware: [cors(options)] });
});

test("a preflight is answered from the view's methods, before authentication", async () => {
  const reply = await send(appWith({ origins: [origin], credentials: true }), "OPTIONS /doc", { headers: preflight });
  expect([reply.status, reply.headers]).toEqual([
    204,
    {
      "access-control-allow-origin": origin,
      "access-control-allow-credentials": "true",
      "access-control-allow-methods": "GET, HEAD, PUT, OPTIONS",
      "access-control-allow-headers": "authorization",
      "access-control-max-age": "600",
      vary: "Origin, Access-Control-Request-Headers",
    },
  ]);
});

test.each([
  [{ origins: [origin] }, "GET /doc", origin, 200, origin, "Origin"],
  [{ origins: [origin] }, "PUT /doc", origin, 401, origin, "Origin"],
  [{ origins: [origin] }, "GET /nothing", origin, 404, origin, "Origin"],
  [{ origins: [origin] }, "OPTIONS /doc", origin, 200, origin, "Origin"],
  [{ origins: [origin] }, "GET /doc", `${origin}.evil.example`, 200, undefined, "Origin"],
  [{ origins: [origin] }, "GET /doc", undefined, 200, undefined, "Origin"],
  [{ origins: () => true }, "GET /doc", origin, 200, origin, "Origin"],
  [{ origins: () => true }, "GET /doc", "null", 200, undefined, "Origin"],
  [{ origins: "*" }, "GET /doc", undefined, 200, "*", undefined],
])("with %j, %s from %s", async (options, line, from, ...wanted) => {
  const { status, headers } = await send(appWith(options), line, { headers: from && { origin: from } });
  expect([status, headers["access-control-allow-origin"], headers.vary]).toEqual(wanted.slice(0, 3));
});

test("a preflight from a stranger is granted nothing", async () => {
  const { headers } = await send(appWith({ origins: ["https://other.example"] }), "OPTIONS /doc", {
    headers: preflight,
  });
  expect(Object.keys(headers)).toEqual(["vary"]);
});

test.each([
  [{ origins: "*", credentials: true }, "with credentials"],
  [{ origins: [origin, "*"], credentials: true }, "with credentials"],
  [{ origins: [`${origin}/`] }, "is not an origin"],
  [{ origins: ["https://*.example"] }, "is not an origin"],
])("%j is refused", (options, message) => {
  expect(() => cors(options)).toThrow(message);
});
