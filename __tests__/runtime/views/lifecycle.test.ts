import { setImmediate as tick } from "node:timers/promises";
import { Conflict, describeOperations, NotFound, NotImplemented } from "@viewsmith/runtime";
import { json, ok, operation, pathParameter, project, send, statusOf } from "../project.js";

const PATH = "/orders/{id}";
const STEPS = [
  "dispatch",
  "setup",
  "negotiate",
  "determineVersion",
  "authenticate",
  "checkPermissions",
  "checkThrottles",
  "readParameters",
  "readBody",
  "checkPreconditions",
  "handle",
  "finalize",
];
let createApp, Base;

beforeAll(async () => {
  const { bases, ...rest } = await project(
    {
      [PATH]: {
        parameters: [pathParameter("id", { type: "integer" })],
        get: operation("getOrder", { summary: "Fetch one." }),
        patch: operation("editOrder", {
          security: [{ token: [] }],
          requestBody: {
            content: {
              "application/merge-patch+json": { schema: { type: "object", properties: { qty: { type: "integer" } } } },
              ...json({ type: "object" }),
            },
          },
        }),
        delete: operation("dropOrder"),
      },
    },
    { components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } } },
  );
  ({ createApp } = rest);
  Base = bases[PATH];
});

const security = { token: ({ credential }) => ({ user: credential }) };
const appWith = (view, options) => createApp({ views: { [PATH]: view }, security, ...options });
const quiet = () => ({ error: jest.fn() });

function tracing(trace, before = (go) => go()) {
  class Traced extends Base {
    patch() {
      trace.push("patch");
      return ok();
    }
  }
  for (const step of [...STEPS, "handleError"]) {
    Traced.prototype[step] = function (...values) {
      trace.push(step);
      return before(() => Base.prototype[step].apply(this, values));
    };
  }
  return Traced;
}

describe.each([
  ["synchronous", undefined],
  ["asynchronous", (go) => tick().then(go)],
])("with %s steps", (_, before) => {
  const layer = (trace, name) => async (_request, next) => {
    trace.push(`${name} in`);
    const reply = await next();
    trace.push(`${name} out`);
    return reply;
  };

  test("they run in order, inside the middleware", async () => {
    const trace = [];
    const view = tracing(trace, before).asView({
      middleware: [layer(trace, "view")],
      operationPolicies: { patch: { middleware: [layer(trace, "operation")] } },
    });
    const app = appWith(view, { middleware: [layer(trace, "app")] });
    expect(await statusOf(app, "PATCH /orders/1", { json: {}, headers: { authorization: "Bearer a" } })).toBe(200);
    const steps = [...STEPS.slice(0, -1), "patch", "finalize"];
    expect(trace).toEqual(["app in", "view in", "operation in", ...steps, "operation out", "view out", "app out"]);
  });

  test.each([
    ["PUT /orders/x", 405, 1],
    ["PATCH /orders/x", 401, 5],
    ["GET /orders/x", 400, 8],
  ])("%s stops with %i", async (line, status, count) => {
    const trace = [];
    expect(await statusOf(appWith(tracing(trace, before)), line)).toBe(status);
    expect(trace).toEqual([...STEPS.slice(0, count), "handleError", "finalize"]);
  });
});

test("a request with only synchronous steps waits on no promise", () => {
  class Plain extends Base {
    patch = ({ user }) => ok({ user });
    permissions = [{ hasPermission: () => true }];
    etag = () => "v1";
  }
  const headers = { authorization: "Bearer ada" };
  const incoming = { method: "PATCH", target: "/orders/1", header: (name) => headers[name], hasBody: () => false };
  expect(appWith(Plain)[Symbol.for("viewsmith.handler")].handle(incoming)).toMatchObject({ body: '{"user":"ada"}' });
});

test("1,000 interleaved requests never see each other's state", async () => {
  const pause = async (seed) => {
    for (let turn = 0; turn < (seed * 7919) % 5; turn++) await tick();
  };
  let inFlight = 0;
  let peak = 0;
  class Slow extends Base {
    async setup(request) {
      peak = Math.max(peak, ++inFlight);
      this.mine = request.pathValues.id;
      await pause(this.mine);
    }
    async patch({ params, body, user, state }) {
      await pause(params.id + 1);
      inFlight--;
      return ok([Number(this.mine), params.id, body.qty, user, state.seen, this.request.params.id]);
    }
  }
  const app = appWith(Slow, {
    security: { token: ({ credential }) => pause(credential + 3).then(() => ({ user: Number(credential) })) },
    middleware: [(request, next) => ((request.state.seen ??= Number(request.header("X-Seen"))), next())],
  });
  const ids = Array.from({ length: 1000 }, (_, index) => index + 1);
  const replies = await Promise.all(
    ids.map((id) =>
      send(app, `PATCH /orders/${id}`, { json: { qty: id }, headers: { authorization: `Bearer ${id}`, "x-seen": id } }),
    ),
  );
  expect(replies.map(({ body }) => body)).toEqual(ids.map((id) => Array(6).fill(id)));
  expect(peak).toBeGreaterThan(500);
});

describe("errors", () => {
  const throwing = (error, members = {}) => {
    class Throwing extends Base {
      get() {
        throw error;
      }
    }
    Object.assign(Throwing.prototype, members);
    return Throwing;
  };

  test.each([new Error("the password is hunter2"), "hunter2", undefined, { status: 404, message: "hunter2" }])(
    "throwing %p is logged, and reveals nothing",
    async (error) => {
      const logger = quiet();
      const reply = await send(appWith(throwing(error), { logger }), "GET /orders/1?key=secret");
      expect(reply).toMatchObject({ status: 500, headers: { "content-type": "application/problem+json" } });
      expect(JSON.stringify(reply)).not.toContain("hunter2");
      const details = { err: error, method: "GET", path: "/orders/1", route: PATH, operationId: "getOrder" };
      expect(logger.error.mock.calls).toEqual([[details, "The request failed"]]);
    },
  );

  test("handleError can throw an HTTP error in another's place", async () => {
    const handleError = async () => Promise.reject(new Conflict("Taken."));
    const reply = await send(appWith(throwing(new Error("23505"), { handleError })), "GET /orders/1");
    expect(reply.body).toMatchObject({ status: 409, detail: "Taken." });
  });

  test.each([
    ["finalize throws", { get: ok, finalize: () => Promise.reject(new Error()) }, {}],
    ["finalize gives nothing", { get: ok, finalize() {} }, {}],
    ["the handler gives nothing", { async get() {} }, {}],
    ["dispatch throws", { dispatch: () => JSON.parse("{") }, {}],
    ["formatError throws", {}, { formatError: () => JSON.parse("{") }],
    ["middleware gives nothing", {}, { middleware: [async (_, next) => void (await next())] }],
    ["middleware calls next twice", {}, { middleware: [(_, next) => next().then(next)] }],
  ])("a logged 500 where %s", async (_, members, options) => {
    const logger = quiet();
    expect(await statusOf(appWith(throwing(new NotFound(), members), { logger, ...options }), "GET /orders/1")).toBe(
      500,
    );
    expect(logger.error).toHaveBeenCalled();
  });

  test("a broken logger does not keep the reply from the client", async () => {
    const logger = { error: () => JSON.parse("{") };
    expect(await statusOf(appWith(throwing(new Error()), { logger }), "GET /orders/1")).toBe(500);
  });

  test("they can be reshaped, and keep their headers", async () => {
    const formatError = ({ status, errors }) => ({ status, body: { code: status, count: errors?.length } });
    const app = appWith(Base, { formatError, validationStatus: 422 });
    expect(await send(app, "GET /orders/x")).toMatchObject({ status: 422, body: { code: 422, count: 1 } });
    expect((await send(app, "GET /nothing")).body).toEqual({ code: 404 });
    expect((await send(app, "PUT /orders/1")).headers).toMatchObject({ allow: "GET, HEAD, PATCH, DELETE, OPTIONS" });
  });

  test("notImplemented stands in for a handler that is not filled in, and for no other error", async () => {
    const notImplemented = () => ok("mock");
    const unfilled = throwing(new NotImplemented());
    expect(await statusOf(appWith(unfilled), "GET /orders/1")).toBe(501);
    expect((await send(appWith(unfilled, { notImplemented }), "GET /orders/1")).body).toBe("mock");
    expect(await statusOf(appWith(throwing(new NotFound()), { notImplemented }), "GET /orders/1")).toBe(404);
  });
});

describe("OPTIONS", () => {
  test("names the methods and what PATCH accepts", async () => {
    const { status, headers } = await send(appWith(Base), "OPTIONS /orders/1");
    expect([status, headers["content-length"], headers["accept-patch"].split(", ").sort()]).toEqual([
      200,
      "0",
      ["application/json", "application/merge-patch+json"],
    ]);
  });

  test("can describe the view", async () => {
    const { body } = await send(appWith(Base.asView({ describeOptions: describeOperations })), "OPTIONS /orders/1");
    expect(body.operations.map(({ operationId }) => operationId)).toEqual(["getOrder", "editOrder", "dropOrder"]);
    expect(body.operations[0]).toMatchObject({ summary: "Fetch one.", replies: { 200: ["application/json"] } });
    expect(body.operations[1].accepts).toContainEqual({
      mediaType: "application/merge-patch+json",
      fields: { optional: { qty: "integer" } },
    });
  });

  test.each([
    [["PATCH", "delete"], "DELETE", "GET, HEAD, OPTIONS"],
    [["GET"], "HEAD", "PATCH, DELETE, OPTIONS"],
    [["OPTIONS"], "OPTIONS", "GET, HEAD, PATCH, DELETE"],
  ])("with %j switched off, %s gets 405 and Allow follows", async (disabledMethods, method, allow) => {
    const reply = await send(appWith(Base.asView({ disabledMethods })), `${method} /orders/1`);
    expect([reply.status, reply.headers.allow]).toEqual([405, allow]);
  });
});

describe("asView", () => {
  const greeter = () =>
    class Greeter extends Base {
      greeting = "Hello";
      get = () => ok(this.greeting);
    };

  test("sets fields without touching the class", async () => {
    const Greeter = greeter();
    expect((await send(appWith(Greeter.asView({ greeting: "Hi" })), "GET /orders/1")).body).toBe("Hi");
    expect((await send(appWith(Greeter), "GET /orders/1")).body).toBe("Hello");
  });

  test.each([
    [{ greting: "Hi" }, 'Greeter has no field "greting"'],
    [{ constructor: 1 }, 'no field "constructor"'],
    [{ get: ok }, 'cannot replace the handler "get"'],
    [{ post: ok }, 'cannot replace the handler "post"'],
  ])("refuses %j", (fields, message) => {
    expect(() => greeter().asView(fields)).toThrow(message);
  });

  test("field initialisers can use the services", async () => {
    class Early extends Base {
      size = this.services.sizes.page;
      step = 0;
      get = () => ok(this.size + this.step);
    }
    const options = { services: { sizes: { page: 20 } }, logger: quiet() };
    expect((await send(appWith(Early.asView({ step: 1 }), options), "GET /orders/1")).body).toBe(21);
    expect(await statusOf(appWith(Early.asView({ stop: 1 }), options), "GET /orders/1")).toBe(500);
  });
});

test.each([
  [{ operationPolicies: { remove: { permissions: [] } } }, 'operationPolicies does not take "remove"'],
  [{ operationPolicies: { delete: { permission: [] } } }, 'does not take "permission"'],
  [{ disabledMethods: ["DELTE"] }, 'does not take "DELTE"'],
  [{ limits: { bodyBytes: "1mb" } }, "limits.bodyBytes must be a number"],
])("a view with %j serves nothing", async (fields, message) => {
  const logger = quiet();
  const app = appWith(Base.asView(fields), { logger });
  expect([await statusOf(app, "DELETE /orders/1"), await statusOf(app, "DELETE /orders/1")]).toEqual([500, 500]);
  expect(logger.error.mock.calls[0][0].err.message).toContain(message);
});

test("the nearest limit applies", async () => {
  const request = { json: { qty: 12345 }, headers: { authorization: "Bearer a" } };
  const options = { limits: { bodyBytes: 5 }, notImplemented: () => ok() };
  const roomy = { limits: { bodyBytes: 50 } };
  const statuses = [{}, roomy, { ...roomy, operationPolicies: { patch: { limits: { bodyBytes: 6 } } } }].map((fields) =>
    statusOf(appWith(Base.asView(fields), options), "PATCH /orders/1", request),
  );
  expect(await Promise.all(statuses)).toEqual([413, 200, 413]);
});
