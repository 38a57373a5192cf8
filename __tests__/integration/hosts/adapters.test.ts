import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { PassThrough, Readable } from "node:stream";
import { createGunzip, gzipSync } from "node:zlib";
import { toExpress } from "../../../runtime/src/integrations/express.js";
import { toFastify } from "../../../runtime/src/integrations/fastify.js";
import type { Incoming } from "../../../runtime/src/http/incoming.js";
import { RenderedReply } from "../../../runtime/src/http/reply.js";
import { decode, type SmallApp, smallApp, source, text, until } from "../../runtime/hosts/handlers.js";
import { requireTool } from "../tools/tools.js";
import { head, WireClient } from "./wire-client.js";

type Express = typeof import("../tools/node_modules/@types/express/index.js");
type Fastify = import("../tools/node_modules/fastify/fastify.js").FastifyInstance;

const servers: Server[] = [];
afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

async function urlOf(server: Server): Promise<string> {
  servers.push(server);
  if (!server.listening) await once(server, "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const where = smallApp(({ mountPath, target }) =>
  text(`${mountPath} ${target}`, { "set-cookie": ["b=2"], vary: "Accept" }),
);
const content = smallApp(async (incoming: Incoming) => {
  const body = incoming.parsed ?? decode(await incoming.bytes(99));
  return text(JSON.stringify([body, incoming.header("content-encoding") ?? null]));
});
const packed = {
  method: "POST",
  body: gzipSync("[1]"),
  headers: { "content-type": "application/json", "content-encoding": "gzip" },
};

function addressTaker(): { app: SmallApp; leave(url: string): Promise<string> } {
  let address = "";
  return {
    app: smallApp((incoming) => text((address = String(incoming.address())))),
    async leave(url) {
      (await WireClient.open(Number(new URL(url).port))).socket.end(head("GET /a"));
      await until(() => address);
      return address;
    },
  };
}

function expectMerged({ headers }: Response): void {
  expect([headers.getSetCookie(), headers.get("vary")]).toEqual([["a=1", "b=2"], "Origin, Accept"]);
}

describe.each(["express4", "express"])("%s", (name) => {
  const express = requireTool(name) as Express;
  const listen = (host: ReturnType<Express>): Promise<string> => urlOf(host.listen(0, "127.0.0.1"));

  test("mounts under a prefix, keeps the host's cookies and Vary, and passes other paths on unread", async () => {
    const host = express()
      .use((_request, response, next) => (response.append("set-cookie", "a=1").vary("Origin"), next()))
      .use("/:tenant", toExpress(where))
      .post("/t/other", express.text(), (request, response) => void response.send(`host ${request.body}`));
    const url = await listen(host);
    const response = await fetch(`${url}/t/a?b`);
    expect(await response.text()).toBe("/t /a?b");
    expectMerged(response);
    expect(await (await fetch(`${url}/t/other`, { method: "POST", body: "text" })).text()).toBe("host text");
  });

  test.each([
    ["a parsed body", () => express.json(), { value: [1] }],
    ["a buffer", () => express.raw({ type: "*/*" }), "[1]"],
    [
      "rawBody",
      () => express.json({ verify: (request, _response, rawBody) => Object.assign(request, { rawBody }) }),
      "[1]",
    ],
  ])("takes %s from the host, which has unpacked it", async (_kind, parser, body) => {
    const url = await listen(express().use(parser(), toExpress(content)));
    expect(await (await fetch(url, packed)).json()).toEqual([body, null]);
  });

  test("reads content that the host's parser passed over, and says so if the host lost it", async () => {
    const host = express()
      .use("/lost", (request, _response, next) => void request.on("end", next).resume(), toExpress(content))
      .use(express.json(), toExpress(content));
    const url = await listen(host);
    expect(await (await fetch(url, { method: "POST", body: "a" })).json()).toEqual(["a", null]);
    expect(await (await fetch(`${url}/lost`, { method: "POST", body: "a" })).text()).toContain("already been read");
  });

  test("says how to keep the bytes that its parser has read", async () => {
    const signed = smallApp(async (incoming) => text(decode(await incoming.bytes(99))));
    const url = await listen(express().use(express.json(), toExpress(signed)));
    expect(await (await fetch(url, packed)).text()).toContain(
      "express.json({ verify: (req, res, bytes) => { req.rawBody = bytes; } })",
    );
  });

  test("knows the address of a client that left while the host's middleware waited", async () => {
    const { app, leave } = addressTaker();
    const host = express().use(
      (request, _response, next) => void request.socket.once("close", () => next()),
      toExpress(app),
    );
    expect(await leave(await listen(host))).toBe("127.0.0.1");
  });

  test("gets events through compression at once", async () => {
    const events = smallApp(() => new RenderedReply(200, { "content-type": "text/plain" }, source(["a"], "wait")));
    const response = await fetch(await listen(express().use(requireTool("compression")(), toExpress(events))));
    expect(response.headers.get("content-encoding")).toBe("gzip");
    expect(decode((await response.body!.getReader().read()).value)).toBe("a");
  });
});

describe("fastify", () => {
  const fastify = requireTool("fastify") as () => Fastify;
  const listen = async (host: Fastify): Promise<string> => (
    await host.listen({ port: 0, host: "127.0.0.1" }),
    urlOf(host.server)
  );

  test("stands beside the host's wildcard, its parsers and another app", async () => {
    const host = fastify()
      .register(toFastify(where), { prefix: "/t/:tenant" })
      .register(toFastify(smallApp(() => text("second"))), { prefix: "/second" })
      .post("/*", (request) => ({ host: request.body }));
    const url = await listen(host);
    const post = async (path: string): Promise<string> =>
      (await fetch(url + path, { method: "POST", body: "a" })).text();
    expect(await Promise.all(["/t/1/a?b", "/t/1?b", "/second/a", "/t/1/other", "/a"].map(post))).toEqual([
      "/t/1 /a?b",
      "/t/1 /?b",
      "second",
      '{"host":"a"}',
      '{"host":"a"}',
    ]);
  });

  test("runs inside the host's hooks", async () => {
    const streaming = smallApp(
      () => new RenderedReply(200, { "set-cookie": ["b=2"], vary: "Accept" }, source(["a"], "end")),
    );
    const answered: string[] = [];
    const host = fastify()
      .addHook("onRequest", async (_request, reply) => void reply.headers({ "set-cookie": "a=1", vary: "Origin" }))
      .addHook("preHandler", async (request, reply) => (request.url === "/closed" ? reply.code(403).send() : undefined))
      .addHook("onSend", async (_request, reply) => void reply.header("x-sent", "yes"))
      .addHook("onResponse", async (request) => void answered.push(request.url))
      .register(toFastify(where))
      .register(toFastify(streaming), { prefix: "/stream" });
    const url = await listen(host);
    const [streamed, whole] = [await fetch(`${url}/stream/a`), await fetch(`${url}/a`)];
    expectMerged(streamed);
    expectMerged(whole);
    expect([await streamed.text(), whole.headers.get("x-sent")]).toEqual(["a", "yes"]);
    expect((await fetch(`${url}/closed`)).status).toBe(403);
    expect(answered).toEqual(expect.arrayContaining(["/stream/a", "/a"]));
  });

  test("knows the address of a client that left while a hook waited", async () => {
    const { app, leave } = addressTaker();
    const host = fastify()
      .addHook("preHandler", async ({ raw }) => void (await once(raw.socket, "close")))
      .register(toFastify(app));
    expect(await leave(await listen(host))).toBe("127.0.0.1");
  });

  test("refuses an upload that is cut behind a preParsing hook", async () => {
    let outcome: unknown;
    const app = smallApp(async (incoming) => {
      outcome = "reading";
      outcome = await Promise.resolve(incoming.bytes(99)).catch((error: unknown) => error);
      return text("");
    });
    const host = fastify()
      .addHook("preParsing", async (_request, _reply, payload) => payload.pipe(new PassThrough()))
      .register(toFastify(app));
    const client = await WireClient.open(Number(new URL(await listen(host)).port));
    await client.send(head("POST /a", "Content-Type: text/plain", "Content-Length: 9") + "part");
    await until(() => outcome);
    client.socket.destroy();
    await until(() => outcome !== "reading");
    expect(outcome).toMatchObject({ status: 400 });
  });

  test("waits for pending work when it closes", async () => {
    let isDone = false;
    const work = (): Promise<unknown> => new Promise((done) => setTimeout(done, 100)).then(() => (isDone = true));
    const host = fastify().register(toFastify(smallApp((incoming) => (incoming.waitUntil!(work()), text("")))));
    await host.inject("/a");
    await host.close();
    expect(isDone).toBe(true);
  });

  test("reads what a preParsing hook made of the content", async () => {
    const host = fastify()
      .addHook("preParsing", async (_request, _reply, payload) =>
        Object.assign(payload.pipe(createGunzip()), { receivedEncodedLength: 0 }),
      )
      .register(toFastify(content));
    expect(await (await fetch(await listen(host), packed)).json()).toEqual(["[1]", null]);
  });

  test("answers inject, and turns a bad header into a logged 500", async () => {
    const bad = smallApp(() => text("", { "x-a": "1\r\n" }));
    const host = fastify().register(toFastify(content)).register(toFastify(bad), { prefix: "/bad" });
    expect((await host.inject({ method: "POST", url: "/a", payload: { a: 1 } })).json()).toEqual(['{"a":1}', null]);
    expect((await host.inject({ method: "POST", url: "/a", payload: Readable.from(["a"]) })).json()).toEqual([
      "a",
      null,
    ]);
    expect([(await host.inject("/bad/a")).statusCode, bad.reported.length]).toEqual([500, 1]);
  });
});
