import { RenderedReply } from "../../../runtime/src/http/reply.js";
import { source, text, until } from "../../runtime/hosts/handlers.js";
import { expectUsable, start } from "./small-server.js";
import { chunk, head } from "./wire-client.js";

describe("a reply", () => {
  test("that is ready is written before the listener returns", async () => {
    const { server, client } = await start(() => text("now"));
    let ended: boolean | undefined;
    server.on("request", (_request, response) => (ended = response.writableEnded));
    await client.ask(head("GET /"));
    expect(ended).toBe(true);
  });

  test.each(
    [
      ["plain", "é"],
      ["é☃", "é"],
      ["é☃", "e"],
    ].flatMap((row) => [
      [...row, 1],
      [...row, 2000],
    ]),
  )("of %j has its true length, and the header %j in Latin-1 (%i times)", async (part, name, times) => {
    const body = part.repeat(times);
    const headers = Object.freeze({ "content-length": "99", "transfer-encoding": "chunked", "x-name": name });
    const { client } = await start(() => text(body, headers));
    const reply = await client.ask(head("GET /"));
    expect([Buffer.from(reply.body, "latin1").toString(), reply.headers["x-name"]]).toEqual([body, name]);
    await expectUsable(client);
  });

  test.each([
    ["HEAD", 200, "4"],
    ["GET", 204, undefined],
    ["GET", 205, "0"],
    ["GET", 304, undefined],
  ])("to %s with %i has no content", async (method, status, length) => {
    const stream = source(["four"], "end");
    const { client } = await start(({ target }) => new RenderedReply(status, {}, target === "/" ? "four" : stream));
    await client.send(head(`${method} /`) + head(`${method} /stream`));
    expect((await client.reply(method)).headers["content-length"]).toBe(length);
    expect(await client.reply(method)).toMatchObject({ status, body: "" });
    expect(stream).toMatchObject({ pulled: 0, returned: true });
    await expectUsable(client);
  });

  test.each([
    ["a line break in a header", text("", { "x-a": "1\r\nx-b: 2" })],
    ["an interim status", new RenderedReply(103)],
    ["a bad header and no content", new RenderedReply(204, { "a b": "1" })],
  ])("with %s is a logged 500", async (_name, bad) => {
    const { app, url } = await start(() => bad);
    const response = await fetch(url);
    expect([response.status, response.headers.get("x-b"), app.reported.length]).toEqual([500, null, 1]);
    expect(await response.text()).not.toContain("header");
  });

  test("that is complete leaves the signal alone", async () => {
    let signal: AbortSignal | undefined;
    const { client, close } = await start((incoming) => ((signal = incoming.signal()), text("done")));
    await client.ask(head("GET /", "Connection: close"));
    await close();
    expect(signal?.aborted).toBe(false);
  });
});

describe("a stream", () => {
  test("sends its head before its first chunk", async () => {
    const { client } = await start(() => new RenderedReply(200, { "x-name": "é" }, source([], "wait")));
    expect(await client.ask(head("GET /"))).toMatchObject({ status: 200, headers: { "x-name": "é" } });
  });

  test("can be made from the request's content, also one that waits to be asked for", async () => {
    const { client } = await start((incoming) => new RenderedReply(200, {}, incoming.chunks()));
    expect(await client.ask(head("POST /", "Content-Length: 3", "Expect: 100-continue"))).toMatchObject({
      status: 100,
    });
    await client.ask("abc");
    await until(() => client.received === chunk("abc") + chunk(""));
    client.received = "";
    await expectUsable(client);
  });

  test("waits for a slow client, and ends when it leaves", async () => {
    const body = source(["x".repeat(100_000)], "repeat");
    const { client, app } = await start(() => new RenderedReply(200, {}, body));
    client.socket.pause();
    await client.send(head("GET /"));
    await until(() => body.pulled > 0);
    for (let before = 0; before !== body.pulled && body.pulled < 1000;) {
      before = body.pulled;
      await new Promise((done) => setTimeout(done, 100));
    }
    expect(body.pulled).toBeLessThan(1000);
    client.socket.destroy();
    await until(() => body.returned);
    expect(app.reported).toEqual([]);
  });

  test("that never pauses lets other requests through", async () => {
    const { client, open } = await start(() => new RenderedReply(200, {}, source(["x"], "repeat")));
    await client.ask(head("GET /"));
    await expectUsable(await open());
  });

  test.each([
    [15, 15],
    [40, 17],
  ])("and those queued behind it, %i in all, are aborted when the client leaves", async (sent, started) => {
    const seen: { signal: AbortSignal; body: ReturnType<typeof source> }[] = [];
    const { client } = await start((incoming) => {
      seen.push({ signal: incoming.signal(), body: source(["a"], "wait") });
      return new RenderedReply(200, {}, seen.at(-1)!.body);
    });
    await client.ask(head("GET /").repeat(sent));
    client.socket.destroy();
    await until(() => seen.every(({ body }) => body.returned));
    expect(seen.filter(({ signal }) => signal.aborted)).toHaveLength(started);
  });

  test("that is ready only after the client left is ended unread", async () => {
    const body = source(["a"], "repeat");
    let waiting = false;
    const { client } = await start(async (incoming) => {
      waiting = true;
      await until(() => incoming.signal().aborted);
      return new RenderedReply(200, {}, body);
    });
    await client.send(head("GET /"));
    await until(() => waiting);
    client.socket.destroy();
    await until(() => body.returned);
    expect(body.pulled).toBe(0);
  });

  test.each([
    ["fails", source(["a"], "fail"), {}, chunk("a")],
    ["is too short", source(["a"], "end"), { "content-length": "2" }, "a"],
    ["is too long", source(["a", "bc"], "end"), { "content-length": "2" }, "a"],
  ])("that %s is logged and cut", async (_name, body, headers, sent) => {
    const { client, app } = await start(() => new RenderedReply(200, headers, body));
    await client.send(head("GET /"));
    await until(() => client.closed);
    expect([client.received.replace(/^.*?\r\n\r\n/s, ""), app.reported.length]).toEqual([sent, 1]);
  });
});
