import { serve } from "../../../runtime/src/entries/node.js";
import { RenderedReply } from "../../../runtime/src/http/reply.js";
import { smallApp, source, text, until } from "../../runtime/hosts/handlers.js";
import { expectUsable, start } from "./small-server.js";
import { chunk, head, WireClient } from "./wire-client.js";

const NEVER = { grace: Infinity };

test("requests in flight finish, also pipelined ones, and new connections are refused", async () => {
  const waiting: ((reply: RenderedReply) => void)[] = [];
  const onClose = jest.fn();
  const { client, close, server, port } = await start(() => new Promise((done) => waiting.push(done)), {
    ...NEVER,
    onClose,
  });
  await client.send(head("GET /1") + head("GET /2"));
  await until(() => waiting.length === 2);
  const closed = Promise.all([close(), close()]);
  await until(() => !server.listening);
  await expect(WireClient.open(port)).rejects.toMatchObject({ code: "ECONNREFUSED" });
  expect(onClose).not.toHaveBeenCalled();
  waiting.forEach((answer, index) => answer(text(`${index}`)));
  expect(await client.reply()).toMatchObject({ body: "0", headers: { connection: "keep-alive" } });
  expect(await client.reply()).toMatchObject({ body: "1", headers: { connection: "close" } });
  await closed;
  expect(onClose).toHaveBeenCalledTimes(1);
});

test("a request on its way over an idle connection is answered, and the one behind it is not run", async () => {
  const answer = jest.fn(() => text("late"));
  const { client, close, server } = await start(answer, NEVER);
  await expectUsable(client);
  const closed = close();
  while (server.listening) await new Promise((done) => setImmediate(done));
  expect(await client.ask(head("GET /1") + head("GET /2"))).toMatchObject({
    body: "late",
    headers: { connection: "close" },
  });
  await closed;
  expect(answer).toHaveBeenCalledTimes(1);
});

test("idle and silent connections do not hold it up", async () => {
  const { client, close, open } = await start(() => text(""), NEVER);
  await open();
  await expectUsable(client);
  await expect(close()).resolves.toBeUndefined();
});

test("a slow client gets all of a large reply", async () => {
  let answered = false;
  const { client, close } = await start(() => ((answered = true), text("x".repeat(20_000_000))), NEVER);
  client.socket.pause();
  await client.send(head("GET /"));
  await until(() => answered);
  const closed = close();
  await new Promise((done) => setTimeout(done, 700));
  client.socket.resume();
  expect((await client.reply()).body).toHaveLength(20_000_000);
  await closed;
});

test.each([
  ["events end", "text/event-stream", chunk("a") + chunk("")],
  ["a download is cut", "application/zip", chunk("a")],
])("after the grace time, %s", async (_name, type, sent) => {
  const body = source(["a"], "wait");
  const { client, close } = await start(() => new RenderedReply(200, { "content-type": type }, body), { grace: 50 });
  await client.ask(head("GET /"));
  await close();
  expect(body.returned).toBe(true);
  await until(() => client.closed);
  expect(client.received).toBe(sent);
});

test("after the grace time, a handler that hangs has its signal aborted", async () => {
  let signal: AbortSignal | undefined;
  const { client, close } = await start((incoming) => ((signal = incoming.signal()), new Promise(() => {})), {
    grace: 0,
  });
  await client.send(head("GET /"));
  await until(() => signal);
  await close();
  expect(signal?.aborted).toBe(true);
});

test("pending work, and the work that it starts, ends before onClose", async () => {
  const order: string[] = [];
  const later = (name: string): Promise<unknown> =>
    new Promise((done) => setTimeout(done, 400)).then(() => order.push(name));
  const { client, close } = await start(
    (incoming) => (incoming.waitUntil!(later("first").then(() => incoming.waitUntil!(later("second")))), text("")),
    { ...NEVER, onClosing: () => order.push("closing"), onClose: () => order.push("closed") },
  );
  await client.ask(head("GET /"));
  await close();
  expect(order.filter((name) => name !== "closing")).toEqual(["first", "second", "closed"]);
  expect(order.indexOf("closing")).toBeLessThan(2);
});

test("work that never ends holds it up only for the grace time", async () => {
  const never = new Promise(() => {});
  const { client, close } = await start((incoming) => (incoming.waitUntil!(never), text("")), {
    grace: 50,
    onClosing: () => never,
  });
  await client.ask(head("GET /"));
  await expect(close()).resolves.toBeUndefined();
});

test("if onClosing throws, all is closed all the same", async () => {
  const onClose = jest.fn();
  const onClosing = (): Promise<never> => Promise.reject(new Error("in onClosing"));
  const { close, server } = await serve(
    smallApp(() => text("")),
    { port: 0, signals: [], onClosing, onClose },
  );
  await expect(close()).rejects.toThrow("in onClosing");
  expect([server.listening, onClose.mock.calls.length]).toEqual([false, 1]);
});

test("after the grace time, a download over HTTP/1.0 is reset", async () => {
  const { client, close } = await start(() => new RenderedReply(200, {}, source(["a"], "wait")), { grace: 50 });
  await client.ask("GET / HTTP/1.0\r\n\r\n");
  await close();
  await until(() => client.closed);
  expect(client.socket.errored).toMatchObject({ code: "ECONNRESET" });
});

test("servers share one listener for a signal, and leave none behind", async () => {
  const before = process.listenerCount("SIGUSR2");
  const servers = [
    await start(() => text(""), { signals: ["SIGUSR2"] }),
    await start(() => text(""), { signals: ["SIGUSR2"] }),
  ];
  expect(process.listenerCount("SIGUSR2")).toBe(before + 1);
  await Promise.all(servers.map(({ close }) => close()));
  expect(process.listenerCount("SIGUSR2")).toBe(before);
});

test("misuse is named", async () => {
  const app = smallApp(() => text(""));
  const { port } = await start(() => text(""));
  await expect(serve(app, { port })).rejects.toMatchObject({ code: "EADDRINUSE" });
  await expect(serve(app, { port: Number(undefined) })).rejects.toThrow("whole number");
  await expect(serve({} as typeof app)).rejects.toThrow("createApp");
});

test("during the drain time the port stays open, and a readiness check can fail", async () => {
  let isReady = true;
  const { close, open, server } = await start(() => new RenderedReply(isReady ? 204 : 503), {
    drain: 1500,
    grace: 0,
    onClosing: () => (isReady = false),
  });
  const closed = close();
  await new Promise((done) => setTimeout(done, 200));
  expect(await (await open()).ask(head("GET /ready"))).toMatchObject({ status: 503 });
  await closed;
  expect(server.listening).toBe(false);
});

test.each([-1, NaN, Infinity])("a drain time of %s is refused", async (drain) => {
  await expect(
    serve(
      smallApp(() => text("")),
      { port: 0, drain },
    ),
  ).rejects.toThrow("The drain time must be");
});
