import fc from "fast-check";
import { handleFetch } from "../../../runtime/src/hosts/fetch.js";
import type { Incoming } from "../../../runtime/src/http/incoming.js";
import { RenderedReply } from "../../../runtime/src/http/reply.js";
import { decode, encode, smallApp, source, text, until } from "./handlers.js";

const get = (init?: RequestInit): Request => new Request("http://api.test/a", init);

function post(pieces: readonly Uint8Array[], end: "close" | "error" = "close"): Request {
  const left = [...pieces];
  const body = new ReadableStream<Uint8Array>({
    pull: (controller) => (left.length > 0 ? controller.enqueue(left.shift()) : controller[end]()),
  });
  return get({ method: "POST", body, duplex: "half" });
}

async function incomingOf(request: Request, connection?: object): Promise<Incoming> {
  let seen: Incoming | undefined;
  const app = smallApp((incoming) => ((seen = incoming), text("")));
  await handleFetch(app, request, connection);
  return seen!;
}

describe("a request", () => {
  test("keeps its escapes and loses its fragment", async () => {
    const incoming = await incomingOf(new Request("https://api.test:8443/a%2Fb?q=%26#part"));
    expect([incoming.origin(), incoming.target]).toEqual(["https://api.test:8443", "/a%2Fb?q=%26"]);
    expect(incoming.header("no such name")).toBeUndefined();
  });

  test.each([
    ["an address", { address: "10.0.0.1" }, "10.0.0.1"],
    ["Bun's server", { address: { port: 1 }, requestIP: () => ({ address: "10.0.0.2" }) }, "10.0.0.2"],
    ["Deno's info", { remoteAddr: { hostname: "10.0.0.3" } }, "10.0.0.3"],
    ["Hono's bindings", { incoming: { socket: { remoteAddress: "10.0.0.4" } } }, "10.0.0.4"],
    ["a worker's environment", { DATABASE: {} }, undefined],
  ])("takes its address from %s", async (_name, connection, address) => {
    expect((await incomingOf(get(), connection)).address()).toBe(address);
  });

  describe("in a worker", () => {
    beforeAll(() => void Object.assign(globalThis, { WebSocketPair: class {} }));
    afterAll(() => void Reflect.deleteProperty(globalThis, "WebSocketPair"));
    const ctx = { waitUntil() {} };

    test.each([
      ["a sole binding called address", { address: "a street" }, ctx, "10.0.0.5"],
      ["bindings that come without ctx", { address: "a street", DATABASE: {} }, undefined, "10.0.0.5"],
      ["no bindings", undefined, undefined, "10.0.0.5"],
      ["an address that is passed on", { address: "10.0.0.6" }, undefined, "10.0.0.6"],
    ])("has the right address with %s", async (_name, env, context, address) => {
      const app = smallApp((incoming) => text(String(incoming.address())));
      const request = get({ headers: { "cf-connecting-ip": "10.0.0.5" } });
      expect(await (await handleFetch(app, request, env, context)).text()).toBe(address);
    });
  });

  test("gives the same content however it is split, and refuses it only past the limit", async () => {
    const pieces = fc.array(fc.uint8Array({ maxLength: 20 }), { maxLength: 12 });
    const property = fc.asyncProperty(pieces, fc.nat(120), fc.boolean(), async (sent, limit, peek) => {
      const whole = sent.flatMap((piece) => [...piece]);
      const incoming = await incomingOf(post(sent));
      if (peek) expect(await incoming.hasBody()).toBe(whole.length > 0);
      if (whole.length > limit) await expect(incoming.bytes(limit)).rejects.toMatchObject({ status: 413 });
      else expect([...(await incoming.bytes(limit))]).toEqual(whole);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test("gives its bytes again, but its stream only once", async () => {
    const buffered = await incomingOf(post([encode("ab"), encode("c")]));
    expect([decode(await buffered.bytes(9)), decode(await buffered.bytes(9))]).toEqual(["abc", "abc"]);
    await expect(buffered.bytes(2)).rejects.toMatchObject({ status: 413 });

    const streamed = await incomingOf(post([encode("ab"), encode("c")]));
    for await (const piece of streamed.chunks()) if (piece) break;
    await expect(streamed.bytes(9)).rejects.toThrow("already been read");
  });

  test("is a 400 if cut short, and the server's fault if something else read it", async () => {
    await expect((await incomingOf(post([encode("ab")], "error"))).bytes(9)).rejects.toMatchObject({ status: 400 });
    const used = post([encode("ab")]);
    await used.text();
    await expect((await incomingOf(used)).bytes(9)).rejects.toThrow("already been read");
  });
});

describe("a reply", () => {
  const answer = (reply: RenderedReply, init?: RequestInit): Promise<Response> =>
    handleFetch(
      smallApp(() => reply),
      get(init),
    );

  test("has its true length, each cookie, and no type that it was not given", async () => {
    const response = await answer(text("é", { "content-length": "99", "set-cookie": ["a=1", "b=2"] }));
    expect([...response.headers]).toEqual([
      ["content-length", "2"],
      ["set-cookie", "a=1"],
      ["set-cookie", "b=2"],
    ]);
  });

  test.each([
    ["HEAD", 200, "4"],
    ["GET", 204, null],
    ["GET", 205, "0"],
    ["GET", 304, null],
  ])("to %s with %i has no content", async (method, status, length) => {
    const response = await answer(new RenderedReply(status, {}, "four"), { method });
    expect([response.status, response.body, response.headers.get("content-length")]).toEqual([status, null, length]);
    const body = source(["a"], "end");
    await answer(new RenderedReply(status, {}, body), { method });
    expect(body).toMatchObject({ pulled: 0, returned: true });
  });

  test.each([
    ["a line break in a header", text("", { "x-a": "1\r\nx-b: 2" })],
    ["an interim status", new RenderedReply(103)],
  ])("with %s is a logged 500", async (_name, reply) => {
    const app = smallApp(() => reply);
    expect(await (await handleFetch(app, get())).json()).toEqual({ title: "Internal Server Error", status: 500 });
    expect(app.reported).toHaveLength(1);
  });
});

describe("a streamed reply", () => {
  test.each(["cancels", "aborts"])("is pulled on demand, and ended when the client %s", async (way) => {
    const body = source(["a"], "wait");
    const client = new AbortController();
    const request = get({ signal: client.signal });
    let signal: AbortSignal | undefined;
    const app = smallApp((incoming) => ((signal = incoming.signal()), new RenderedReply(200, {}, body)));
    const reader = (await handleFetch(app, request)).body!.getReader();
    await reader.read();
    expect([body.pulled, signal?.aborted]).toEqual([1, false]);
    if (way === "cancels") await reader.cancel();
    else client.abort();
    await until(() => body.returned);
    expect([signal?.aborted, request.signal.aborted, app.reported]).toEqual([true, way === "aborts", []]);
  });

  test.each([
    ["fails", source(["a"], "fail"), {}, "the secret cause"],
    ["is too short", source(["a"], "end"), { "content-length": "2" }, "shorter"],
    ["is too long", source(["a"], "repeat"), { "content-length": "2" }, "longer"],
  ])("that %s breaks off, and only the log says why", async (_name, body, headers, cause) => {
    const app = smallApp(() => new RenderedReply(200, headers, body));
    await expect((await handleFetch(app, get())).text()).rejects.toThrow("The reply broke off.");
    expect(app.reported).toEqual([expect.objectContaining({ message: expect.stringContaining(cause) })]);
  });
});
