import { AsyncLocalStorage } from "node:async_hooks";
import { afterReply, Conflict, cors, deadline, pendingWork, transaction, View } from "@viewsmith/runtime";
import { json, ok, operation, project, send, statusOf } from "../project.js";

const logger = { error: jest.fn() };
const logged = () => logger.error.mock.calls.map(([{ err }]) => err.message);
const pause = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));
let createApp, Base;

beforeAll(async () => {
  const lines = { 200: { description: "OK", content: { "application/jsonl": { schema: {} } } } };
  const made = await project({
    "/jobs": {
      get: operation("listJobs"),
      post: operation("addJob", { requestBody: { content: json({ type: "object" }) } }),
    },
    "/log": { get: operation("readLog", { responses: lines }) },
  });
  [createApp, Base] = [made.createApp, made.bases["/jobs"]];
});
beforeEach(() => jest.clearAllMocks());

const appOf = (middleware, notImplemented, options = {}) =>
  createApp({ middleware, notImplemented, logger, ...options });

describe("createView", () => {
  const injected = () =>
    class Jobs extends Base {
      greeting = this.services?.greeting;
      disabledMethods = ["POST"];
      constructor({ id }) {
        super();
        this.id = id;
      }
      get() {
        return ok([this.id, this.greeting, this.services?.greeting]);
      }
    };

  test("gets the registered class inside the app's middleware, and outside the view's", async () => {
    const Jobs = injected();
    const scope = (request, next) => ((request.state.id = request.operation?.id), next());
    const createView = jest.fn(async (Class, { state }) => new Class(state));
    const app = appOf([scope], ok, { views: { "/jobs": Jobs }, createView, services: { greeting: "Hi" } });
    expect((await send(app, "GET /jobs")).body).toEqual(["listJobs", "Hi", "Hi"]);
    expect(createView.mock.calls.map(([Class]) => Class)).toEqual([Jobs]);
    expect(await send(app, "POST /jobs")).toMatchObject({ status: 405, headers: { allow: "GET, HEAD, OPTIONS" } });

    const closed = Jobs.asView({ middleware: [({ state }) => ({ status: 418, body: state.id })] });
    const other = appOf([scope], ok, { views: { "/jobs": closed }, createView });
    expect(await send(other, "GET /jobs")).toMatchObject({ status: 418, body: "listJobs" });
  });

  test("makes extra views and those of asView, and none for a request that middleware answers", async () => {
    class Health extends View {
      constructor({ id }) {
        super();
        this.id = id;
      }
      get() {
        return ok([this.id]);
      }
    }
    const createView = jest.fn((Class) => new Class({ id: 7 }));
    const views = { "/jobs": injected().asView({ greeting: "Ho" }) };
    const app = appOf([cors({ origins: "*" })], ok, { views, extraViews: { "/health": Health }, createView });
    const preflight = { headers: { origin: "https://a.example", "access-control-request-method": "GET" } };
    expect(await statusOf(app, "OPTIONS /jobs", preflight)).toBe(204);
    expect(createView).not.toHaveBeenCalled();
    expect((await send(app, "GET /health")).body).toEqual([7]);
    expect((await send(app, "GET /jobs")).body).toEqual([7, "Ho", null]);
  });

  test("a view that has served a request is refused, as it would hold that one's state", async () => {
    let single;
    const app = appOf([], ok, { views: { "/jobs": injected() }, createView: (Class) => (single ??= new Class({})) });
    expect([await statusOf(app, "GET /jobs"), await statusOf(app, "GET /jobs")]).toEqual([200, 500]);
    expect(logged()).toEqual(["createView must give a new Jobs each time."]);
  });
});

describe("transaction", () => {
  let events;
  beforeEach(() => void (events = []));
  const recorded = transaction(async (work) => {
    events.push("begin");
    await work().then(
      () => events.push("commit"),
      (error) => (events.push("rollback"), Promise.reject(error)),
    );
  });
  const fails = async (_request, next) => (await next(), Promise.reject(new Error("Late")));

  test.each([
    ["a reply", [], () => ok(), 200, "commit"],
    ["an exception", [], () => Promise.reject(new Error("No")), 500, "rollback"],
    ["an HTTP error", [], () => Promise.reject(new Conflict()), 409, "rollback"],
    ["a returned 404", [], () => ({ status: 404 }), 404, "rollback"],
    ["a reply that cannot be written", [], () => ({ ...ok(), headers: { a: "\n" } }), 500, "rollback"],
    ["middleware that fails further in", [fails], () => ok(), 500, "rollback"],
  ])("%s", async (_, inner, handler, status, end) => {
    expect(await statusOf(appOf([recorded, ...inner], handler), "POST /jobs")).toBe(status);
    expect(events).toEqual(["begin", end]);
    expect(logged()).toHaveLength(status === 500 ? 1 : 0);
  });

  test("does not begin for a request that fails its checks", async () => {
    const app = appOf([recorded], () => ok());
    expect([await statusOf(app, "POST /jobs", { json: 1 }), await statusOf(app, "GET /none")]).toEqual([400, 404]);
    expect(events).toEqual([]);
  });

  test.each([
    ["No connection", () => Promise.reject(new Error("No connection"))],
    ["No commit", (work) => work().then(() => Promise.reject(new Error("No commit")))],
    ["must await work()", async () => {}],
    ["must await work()", async (work) => void work()],
    ["cannot be tried again", (work) => work().then(work)],
  ])("is a 500, logged once: %s", async (message, begin) => {
    expect(
      await statusOf(
        appOf([transaction(begin)], () => ok()),
        "POST /jobs",
      ),
    ).toBe(500);
    expect(logged()).toEqual([expect.stringContaining(message)]);
  });

  test("rolls back after a deadline, but only once the handler has let go", async () => {
    let finish;
    const app = appOf([deadline({ seconds: 0.01 }), recorded], () => new Promise((resolve) => (finish = resolve)));
    expect(await statusOf(app, "GET /jobs")).toBe(503);
    expect(events).toEqual(["begin"]);
    finish(ok());
    await pause();
    expect(events).toEqual(["begin", "rollback"]);
  });
});

describe("deadline", () => {
  test("answers 503, aborts a signal that was taken before, and ends a stream that comes late", async () => {
    const cancel = jest.fn();
    let signal;
    const takes = (request, next) => (({ signal } = request), next());
    const app = appOf([takes, deadline({ seconds: 0.01 })], async () => {
      await new Promise((resolve) => signal.addEventListener("abort", resolve));
      return new Response(new ReadableStream({ cancel }));
    });
    expect((await send(app, "GET /jobs")).body).toMatchObject({ status: 503, detail: "The request took too long." });
    await pause();
    expect([signal.aborted, cancel.mock.calls.length, logged()]).toEqual([true, 1, []]);
  });

  test("starts no handler once it has passed", async () => {
    let allow;
    const handler = jest.fn(ok);
    const permissions = [{ hasPermission: () => new Promise((resolve) => (allow = resolve)) }];
    expect(await statusOf(appOf([deadline({ seconds: 0.01 })], handler, { permissions }), "GET /jobs")).toBe(503);
    allow(true);
    await pause();
    expect(handler).not.toHaveBeenCalled();
  });

  test("leaves a stream alone that has begun", async () => {
    const app = appOf([deadline({ seconds: 0.01 })], ({ signal }) =>
      ok(
        (async function* () {
          yield 1;
          await pause(30);
          yield signal.aborted;
        })(),
      ),
    );
    expect(await (await app.fetch(new Request("http://localhost/log"))).text()).toBe("1\nfalse\n");
  });

  test.each([0, -1, NaN, Infinity, undefined])("refuses %s seconds", (seconds) => {
    expect(() => deadline({ seconds })).toThrow("A deadline needs");
  });
});

test("waitUntil does not hold the reply back, and a failure is logged", async () => {
  let fail;
  const app = appOf([], ({ waitUntil }) => (waitUntil(new Promise((_, reject) => (fail = reject))), ok()));
  expect(await statusOf(app, "GET /jobs")).toBe(200);
  fail(new Error("No mail"));
  await pause();
  expect(logger.error.mock.calls).toMatchObject([
    [{ err: { message: "No mail" }, operationId: "listJobs" }, "The request failed"],
  ]);
});

test("afterReply waits for the end of a stream", async () => {
  const events = [];
  async function* lines() {
    for (const line of [1, 2]) yield (await pause(), events.push(line));
  }
  const app = appOf([], (request) => (afterReply(request, () => events.push("after")), ok(lines())));
  await (await app.fetch(new Request("http://localhost/log"))).text();
  await pause();
  expect(events).toEqual([1, 2, "after"]);
});

describe("a scope that afterReply disposes of", () => {
  let events;
  beforeEach(() => void (events = []));
  const scope = (request, next) => (afterReply(request, () => events.push("disposed")), next());
  const slowly = (event) => pause(5).then(() => events.push(event));

  test("outlasts background work, the work that it starts, and a view's own afterReply", async () => {
    const app = appOf([scope], (request) => {
      afterReply(request, () => slowly("view"));
      request.waitUntil(slowly("first").then(() => request.waitUntil(slowly("second"))));
      request.waitUntil(Promise.reject(new Error("No mail")));
      return ok();
    });
    expect(await statusOf(app, "GET /jobs")).toBe(200);
    await pendingWork(app);
    expect([events, logged()]).toEqual([["first", "second", "view", "disposed"], ["No mail"]]);
  });

  test("outlasts an afterReply that another one asks for", async () => {
    const app = appOf([scope], (request) => {
      afterReply(request, () => afterReply(request, () => slowly("inner")));
      return ok();
    });
    await statusOf(app, "GET /jobs");
    await pendingWork(app);
    expect(events).toEqual(["inner", "disposed"]);
  });

  test.each([
    ["outlasts the finally of a generator whose client has left", true, ["finally", "disposed"]],
    ["is not kept by a generator that never ends", false, ["disposed"]],
  ])("%s", async (_, heedsSignal, expected) => {
    async function* lines({ signal }) {
      try {
        yield 1;
        await new Promise((resolve) => heedsSignal && signal.addEventListener("abort", resolve));
      } finally {
        await slowly("finally");
      }
    }
    const app = appOf([scope], (request) => ok(lines(request)));
    const reader = (await app.fetch(new Request("http://localhost/log"))).body.getReader();
    await reader.read();
    void reader.read();
    await pause();
    await reader.cancel();
    await pendingWork(app);
    expect(events).toEqual(expected);
  });

  test("outlasts a handler that missed its deadline, and its rollback", async () => {
    let finish;
    const atomic = transaction((work) => work().catch(() => slowly("rollback")));
    const app = appOf([scope, deadline({ seconds: 0.01 }), atomic], () => new Promise((done) => (finish = done)));
    expect(await statusOf(app, "GET /jobs")).toBe(503);
    await pause();
    expect(events).toEqual([]);
    finish(ok());
    await pendingWork(app);
    expect(events).toEqual(["rollback", "disposed"]);
  });
});

test("AsyncLocalStorage holds in each request's stream, and where the client ends it", async () => {
  const storage = new AsyncLocalStorage();
  const ended = [];
  async function* lines() {
    try {
      for (;;) yield storage.getStore() ?? "lost";
    } finally {
      ended.push(storage.getStore());
    }
  }
  const app = appOf([(request, next) => storage.run(request.header("id"), next)], () => ok(lines()));
  const open = async (id) =>
    (await app.fetch(new Request("http://localhost/log", { headers: { id } }))).body.getReader();
  const readers = [await open("a"), await open("b")];
  let text = "";
  for (const reader of [...readers, ...readers, ...readers]) text += Buffer.from((await reader.read()).value);
  expect(text.replace(/\W/g, "")).toBe("ababab");
  for (const reader of readers) await reader.cancel();
  await pause();
  expect(ended).toEqual(["a", "b"]);
});
