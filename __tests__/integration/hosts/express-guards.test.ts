/** Express's middleware before a view, and its error handler behind the app. */
import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { type ExpressOptions, fromExpress, toExpress } from "../../../runtime/src/entries/express.js";
import { type Middleware, NotFound, type Reply } from "../../../runtime/src/entries/index.js";
import { until } from "../../runtime/hosts/handlers.js";
import { appFrom } from "../../support/generated.js";
import type { ErrorRequestHandler, RequestHandler } from "../tools/node_modules/@types/express/index.js";
import { requireTool } from "../tools/tools.js";
import { begin } from "./clients.js";

const DESCRIPTION = {
  openapi: "3.1.0",
  info: { title: "Orders", version: "1" },
  paths: {
    "/orders/{id}": {
      get: {
        parameters: [{ name: "id", in: "path", required: true, schema: { type: "integer" } }],
        responses: { 204: { description: "" } },
      },
    },
  },
};

const servers: Server[] = [];
afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

const fail = (error: unknown) => (): never => {
  throw error;
};

describe.each(["express4", "express"])("%s", (name) => {
  const express = requireTool(name) as typeof import("../tools/node_modules/@types/express/index.js");

  async function start(
    middleware: Middleware[],
    options: ExpressOptions = {},
    answer = (): Reply => ({ status: 204 }),
  ) {
    const [view, logged, handled] = [jest.fn(answer), jest.fn(), [] as unknown[]];
    const app = await appFrom(DESCRIPTION, { notImplemented: view, middleware, logger: { error: logged } });
    const onError: ErrorRequestHandler = (error, _request, response, _next) => {
      handled.push(error);
      response.status(error.status ?? 500).send("by Express");
    };
    const server = express().use(toExpress(app, options), onError).listen(0, "127.0.0.1");
    servers.push(server);
    await once(server, "listening");
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/orders/`;
    return { app, url, view, logged, handled, call: (id = "7", init?: RequestInit) => fetch(url + id, init) };
  }

  test("a guard that admits sees the path's variables, and keeps its headers", async () => {
    const guard: RequestHandler = (request, response, next) => (response.set("x-id", request.params["id"]), next());
    const { status, headers } = await (await start([fromExpress(guard)])).call();
    expect([status, headers.get("x-id")]).toEqual([204, "7"]);
  });

  const refusal = Object.assign(new Error("Log in"), { status: 403, expose: true });
  test.each<[string, RequestHandler, number, string]>([
    ["answers", (_request, response) => void response.status(401).send("no"), 401, "no"],
    ["answers and goes on", (_request, response, next) => (response.status(401).send("no"), next()), 401, "no"],
    ["gives a client's error", (_request, _response, next) => next(refusal), 403, "Log in"],
    [
      "gives a hidden one",
      (_request, _response, next) => next({ statusCode: 401, message: "secret" }),
      401,
      "Unauthorized",
    ],
    ["throws", fail(new Error("secret")), 500, "Internal"],
    ["rejects", () => Promise.reject(new Error("secret")), 500, "Internal"],
    ["skips the route", (_request, _response, next) => next("route"), 500, "Internal"],
  ])("a guard that %s keeps the view from running", async (_what, guard, status, text) => {
    let outerSaw: number | undefined;
    const outer: Middleware = (_request, next) => next().then((reply) => ((outerSaw = reply.status), reply));
    const { call, view, logged } = await start([outer, fromExpress(guard)]);
    const response = await call();
    const body = await response.text();
    await until(() => outerSaw);
    expect([response.status, outerSaw, body]).toEqual([status, status, expect.stringContaining(text)]);
    expect([body.includes("secret"), view.mock.calls.length, logged.mock.calls.length]).toEqual([
      false,
      0,
      Number(status === 500),
    ]);
  });

  test("a guard that never ends is given up when the client leaves", async () => {
    const steps: string[] = [];
    const outer: Middleware = (_request, next) => next().finally(() => steps.push("over"));
    const { url, view } = await start([outer, fromExpress(() => steps.push("waiting"))]);
    const { content, cancel } = begin("HTTP/1.1", `${url}7`);
    content.end();
    await until(() => steps.length === 1);
    cancel();
    await until(() => steps.length === 2);
    expect(view).not.toHaveBeenCalled();
  });

  test("away from Express, a guard refuses", async () => {
    const { app, logged } = await start([fromExpress((_request, _response, next) => next())]);
    expect((await app.fetch(new Request("http://localhost/orders/7"))).status).toBe(500);
    expect(logged.mock.calls[0][0].err.message).toContain("toExpress");
  });

  const [bug, missing] = [new Error("a bug"), new NotFound()];
  test.each<[ExpressOptions["passErrors"], unknown, unknown[], number]>([
    [undefined, bug, [], 1],
    ["unexpected", bug, [bug], 0],
    ["unexpected", missing, [], 0],
    ["all", missing, [missing], 0],
    ["all", "route", [expect.objectContaining({ cause: "route" })], 0],
    ["all", undefined, [expect.objectContaining({ message: "A view threw undefined." })], 0],
  ])("with passErrors %s, %s goes where it should", async (passErrors, error, wanted, logs) => {
    const { call, handled, logged } = await start([], { passErrors }, fail(error));
    const isByExpress = (await (await call()).text()) === "by Express";
    expect([handled, isByExpress, logged.mock.calls.length]).toEqual([wanted, wanted.length > 0, logs]);
  });

  test("an error that goes on keeps its faults and its headers, and a guard's stays the guard's", async () => {
    const { call, handled } = await start([], { passErrors: "all" });
    const { status, headers } = await call("7", { method: "PUT" });
    expect([status, headers.get("allow"), headers.get("content-type")]).toEqual([
      405,
      "GET, HEAD, OPTIONS",
      "text/html; charset=utf-8",
    ]);
    await call("seven");
    expect(handled[1]).toMatchObject({ status: 400, errors: [{ pointer: "/id" }] });

    const guarded = await start([fromExpress(fail(refusal))], { passErrors: "all" });
    await guarded.call();
    expect(guarded.handled[0]).toBe(refusal);
  });

  test("an error that the app's middleware makes good is logged, and does not go on", async () => {
    const fallBack: Middleware = (_request, next) => next().then(() => ({ status: 204 }));
    const { call, handled, logged } = await start([fallBack], { passErrors: "all" }, fail(bug));
    expect([(await call()).status, handled, logged.mock.calls.length]).toEqual([204, [], 1]);
  });
});
