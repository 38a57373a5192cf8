import { createServer } from "node:http";
import type { Incoming } from "../../../runtime/src/http/incoming.js";
import { RenderedReply } from "../../../runtime/src/http/reply.js";
import { decode, text, until } from "../../runtime/hosts/handlers.js";
import { expectUsable, start } from "./small-server.js";
import { chunk, head } from "./wire-client.js";

const CHUNKED = "Transfer-Encoding: chunked";
const LARGE = "x".repeat(12_000_000);

async function echo(incoming: Incoming): Promise<RenderedReply> {
  return text((await incoming.hasBody()) ? decode(await incoming.bytes(100)) : "no body");
}

async function readOnePiece(incoming: Incoming): Promise<RenderedReply> {
  for await (const piece of incoming.chunks()) if (piece) break;
  return text("enough");
}

describe("content", () => {
  test.each([
    ["with a length", [head("POST /", "Content-Length: 5"), "ab", "c", "de"], "abcde"],
    ["in chunks", [head("POST /", CHUNKED), chunk("ab"), chunk("cde"), chunk("")], "abcde"],
    ["of no chunks", [head("POST /", CHUNKED), chunk("")], "no body"],
    ["of length 0", [head("POST /", "Content-Length: 0")], "no body"],
  ])("%s is read, whether it comes at once or slowly", async (_name, pieces, body) => {
    const { client } = await start(echo);
    expect(await client.ask(pieces.join(""))).toMatchObject({ body });
    for (const piece of pieces) await client.send(piece).then(() => new Promise((done) => setTimeout(done, 10)));
    expect(await client.reply()).toMatchObject({ body });
    await expectUsable(client);
  });

  describe.each([
    ["with a length", head("POST /", `Content-Length: ${LARGE.length}`) + LARGE],
    ["in chunks", head("POST /", CHUNKED) + chunk(LARGE) + chunk("")],
  ])("%s", (_name, request) => {
    const ways: [string, (incoming: Incoming) => RenderedReply | Promise<RenderedReply>, number][] = [
      ["unread", () => new RenderedReply(204), 204],
      ["half read", readOnePiece, 200],
      ["only looked at", async (incoming) => text(String(await incoming.hasBody())), 200],
      ["too long", echo, 413],
    ];

    test.each(ways)("that is %s leaves the connection usable", async (_way, answer, status) => {
      const { client } = await start(answer);
      expect(await client.ask(request)).toMatchObject({ status });
      await expectUsable(client);
    });

    test.each(ways)("that is %s is answered before the connection closes", async (_way, answer, status) => {
      const { client } = await start(answer);
      // As many clients do, it reads only once it has sent everything.
      client.socket.pause();
      await client.send(request.replace("\r\n", "\r\nConnection: close\r\n"));
      client.socket.resume();
      expect(await client.reply()).toMatchObject({ status });
      await until(() => client.closed);
    });
  });

  test("is refused before it has been sent, and its rest is not taken for a request", async () => {
    const { client } = await start(echo);
    expect(await client.ask(head("POST /", "Content-Length: 200"))).toMatchObject({ status: 413 });
    await client.send(head("GET /smuggled").padEnd(200));
    await expectUsable(client);
  });

  test.each([
    ["with a length", head("POST /", "Content-Length: 9") + "abc"],
    ["in chunks", head("POST /", CHUNKED) + chunk("abc")],
  ])("%s that is cut short is never taken for the whole", async (_name, request) => {
    let reading: Promise<Uint8Array> | undefined;
    const server = await start(async (incoming) => text(decode(await (reading = Promise.resolve(incoming.bytes(99))))));
    await server.client.send(request);
    await until(() => reading !== undefined);
    server.client.socket.end();
    await expect(reading).rejects.toMatchObject({ status: 400 });
    expect(await server.client.reply()).toMatchObject({ status: 400 });
    await expectUsable(await server.open());
  });

  test("that is too slow gets 408", async () => {
    const server = createServer({ requestTimeout: 100, connectionsCheckingInterval: 20 });
    const { client } = await start(echo, { server });
    const reply = await client.ask(head("POST /", "Content-Length: 9") + "abc");
    expect(JSON.parse(reply.body)).toMatchObject({ status: 408, title: "Request Timeout" });
  });

  test("cannot be read after the reply, when it would seem empty", async () => {
    let seen: Incoming | undefined;
    const { client } = await start((incoming) => ((seen = incoming), new RenderedReply(202)));
    await client.ask(head("POST /", "Content-Length: 3") + "abc");
    await expect(seen?.bytes(9)).rejects.toThrow("after the reply");
  });

  test("is read no faster than it is used", async () => {
    let seen: Incoming | undefined;
    const { client } = await start(
      async (incoming) => {
        await incoming.chunks()[Symbol.asyncIterator]().next();
        seen = incoming;
        return new Promise(() => {});
      },
      { grace: 0 },
    );
    client.socket.write(head("POST /", `Content-Length: ${LARGE.length}`) + LARGE);
    await until(() => seen);
    await new Promise((done) => setTimeout(done, 100));
    expect((seen!.raw as import("node:http").IncomingMessage).socket.bytesRead).toBeLessThan(500_000);
  });
});

describe("Expect: 100-continue", () => {
  const expecting = (length: number): string => head("POST /", "Expect: 100-continue", `Content-Length: ${length}`);

  test("is answered when the content is wanted", async () => {
    const { client } = await start(echo);
    expect(await client.ask(expecting(3))).toMatchObject({ status: 100 });
    expect(await client.ask("abc")).toMatchObject({ status: 200, body: "abc" });
    await expectUsable(client);
  });

  test.each([
    [401, () => new RenderedReply(401)],
    [413, echo],
  ])("is not answered before a %i, which closes the connection", async (status, answer) => {
    const { client } = await start(answer);
    expect(await client.ask(expecting(999))).toMatchObject({ status, headers: { connection: "close" } });
    await until(() => client.closed);
  });
});

describe("the head", () => {
  test("keeps every line of a repeated header, and has none that was not sent", async () => {
    const names = ["authorization", "content-type", "cookie", "x-a", "constructor"];
    const { client } = await start((incoming) => text(JSON.stringify(names.map((name) => incoming.header(name)))));
    const lines = names.slice(0, -1).flatMap((name) => [`${name}: 1`, `${name.toUpperCase()}: 2`]);
    const reply = await client.ask(head("GET /", ...Array<string>(2100).fill("a:"), ...lines));
    expect(JSON.parse(reply.body)).toEqual(["1, 2", "1, 2", "1; 2", "1, 2", null]);
  });

  test.each([
    [head("GET http://other.test:81/a?b"), /^http:\/\/other.test:81\/a\?b$/],
    ["GET /a HTTP/1.0\r\n\r\n", /^http:\/\/127.0.0.1:\d+\/a$/],
  ])("%j has its URL", async (request, url) => {
    const { client } = await start((incoming) => text(incoming.origin() + incoming.target));
    expect((await client.ask(request)).body).toMatch(url);
  });

  test.each([
    [head("OPTIONS *"), 200],
    [head("GET *"), 400],
    [head("GET ftp://localhost/a"), 400],
    [head("GET /", "Host: other.test"), 400],
    ["GET / HTTP/1.1\r\nHost: a/b\r\n\r\n", 400],
  ])("%j gets %i without the app", async (request, status) => {
    const { client } = await start(() => new RenderedReply(418));
    expect(await client.ask(request)).toMatchObject({ status });
    await expectUsable(client);
  });

  test.each([
    ["no HTTP", "hello\r\n\r\n", 400],
    ["without Host", "GET / HTTP/1.1\r\n\r\n", 400],
    ["framed twice", head("POST /", "Content-Length: 3", CHUNKED), 400],
    ["too large", head("GET /", `X-A: ${"a".repeat(200_000)}`), 431],
  ])("that is %s gets a problem document", async (_name, request, status) => {
    const reply = await (await start(echo)).client.ask(request);
    expect([reply.headers["content-type"], JSON.parse(reply.body).status]).toEqual([
      "application/problem+json",
      status,
    ]);
  });

  test("that is broken does not cost the request before it its reply", async () => {
    const { client } = await start(() => new Promise((done) => setTimeout(done, 20, text("first"))));
    expect(await client.ask(head("GET /") + "hello\r\n\r\n")).toMatchObject({ body: "first" });
    await until(() => client.closed);
  });
});
