/** What HTTP/2 adds to the contract: many streams on one connection, TLS, and GOAWAY. */
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { connect, constants, createSecureServer, createServer } from "node:http2";
import { text as readText } from "node:stream/consumers";
import { connect as connectTls } from "node:tls";
import { serve } from "../../../runtime/src/entries/node.js";
import { RenderedReply } from "../../../runtime/src/http/reply.js";
import { decode, smallApp, source, text, until } from "../../runtime/hosts/handlers.js";
import { begin, type Call, overHttp10, RESET } from "./clients.js";

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

async function start(answer: Parameters<typeof smallApp>[0], grace = Infinity) {
  const running = await serve(smallApp(answer), { port: 0, signals: [], grace, server: createServer() });
  const session = connect(running.url).on("error", () => {});
  cleanUps.push(running.close, () => session.destroy());
  await once(session, "connect");
  return { ...running, session };
}

const get = (url: string): Call => begin("HTTP/2", url);

test.each(["close", "destroy"] as const)("an upload that Node's client gives up by %s is not whole", async (way) => {
  let outcome: unknown;
  const { session } = await start(async (incoming) => {
    outcome = await incoming.hasBody();
    outcome = await Promise.resolve(incoming.bytes(99)).catch((error: unknown) => error);
    return text("");
  });
  const upload = session.request({ ":method": "PUT" }).on("error", () => {});
  upload.write("part");
  await until(() => outcome);
  if (way === "close") upload.close(constants.NGHTTP2_CANCEL);
  else upload.destroy();
  await until(() => outcome !== true);
  expect(outcome).toMatchObject({ status: 400 });
});

test("many uploads at once on one connection all arrive", async () => {
  const { session } = await start(async (incoming) => text(decode(await incoming.bytes(99))));
  const sent = Array.from({ length: 40 }, (_, index) => `upload ${index}`);
  expect(await Promise.all(sent.map((body) => readText(session.request({ ":method": "PUT" }).end(body))))).toEqual(
    sent,
  );
});

test("a stream that fails, and an upload that is half read, leave their connection usable", async () => {
  const { session } = await start(async (incoming) => {
    if (incoming.target === "/fails") return new RenderedReply(200, {}, source(["a"], "fail"));
    return text(String(await incoming.hasBody()));
  });
  await expect(readText(session.request({ ":path": "/fails" }))).rejects.toThrow("NGHTTP2_INTERNAL_ERROR");
  const upload = session.request({ ":method": "PUT" }).end(Buffer.alloc(3_000_000)).resume();
  await once(upload, "close");
  expect([upload.rstCode, await readText(session.request())]).toEqual([constants.NGHTTP2_NO_ERROR, "false"]);
});

test("closing sends GOAWAY, finishes the streams in flight, and waits for no idle connection", async () => {
  let answer: ((reply: RenderedReply) => void) | undefined;
  const { url, session: idle, close } = await start(() => new Promise((done) => (answer = done)));
  const { reply } = get(`${url}/`);
  await until(() => answer);
  const closed = close();
  expect((await once(idle, "goaway"))[0]).toBe(constants.NGHTTP2_NO_ERROR);
  await new Promise((done) => setTimeout(done, 400));
  answer!(text("late"));
  expect(await reply).toMatchObject({ status: 200, isWhole: true, body: Buffer.from("late") });
  await closed;
});

test("the first GOAWAY refuses no request that is on its way", async () => {
  const { session, close } = await start(() => text("ok"));
  const closed = close();
  expect((await once(session, "goaway")).slice(0, 2)).toEqual([constants.NGHTTP2_NO_ERROR, 2 ** 31 - 1]);
  await closed;
});

test.each([
  ["events end", "text/event-stream", true],
  ["a download is cut", "application/zip", false],
])("after the grace time, %s", async (_name, type, isWhole) => {
  const body = source(["a"], "wait");
  const { url, close } = await start(() => new RenderedReply(200, { "content-type": type }, body), 50);
  const { reply, received } = get(`${url}/`);
  await until(() => received().length);
  await close();
  expect([await reply, body.returned]).toMatchObject([{ isWhole }, true]);
});

test("with TLS it serves HTTP/2 and HTTP/1 on one port, and closes both", async () => {
  const command = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout -";
  const pem = execFileSync("openssl", command.split(" "), { stdio: "pipe" });
  const server = createSecureServer({ key: pem, cert: pem, allowHTTP1: true });
  const app = smallApp((incoming) =>
    incoming.target === "/fails" ? new RenderedReply(200, {}, source(["a"], "fail")) : text(incoming.origin()),
  );
  const { url, port, close } = await serve(app, { port: 0, signals: [], grace: Infinity, server });
  cleanUps.push(close);
  expect(String((await get(`${url}/`).reply).body)).toBe(`https://127.0.0.1:${port}`);

  expect([await overHttp10(`${url}/`), await overHttp10(`${url}/fails`)]).toEqual([0, RESET]);
  const kept = connectTls({ port, host: "127.0.0.1", rejectUnauthorized: false });
  kept.write("GET / HTTP/1.1\r\nHost: api.test\r\n\r\n");
  expect(String(await once(kept, "data"))).toMatch(/https:\/\/api\.test$/);
  await close();
});

test.each([
  [undefined, 250],
  [1000, 1000],
])("with maxConcurrentStreams at %s, one connection may have %s streams", async (maxConcurrentStreams, wanted) => {
  const server = createServer({ settings: maxConcurrentStreams ? { maxConcurrentStreams } : {} });
  const { url, close } = await serve(
    smallApp(() => text("")),
    { port: 0, signals: [], server },
  );
  const session = connect(url);
  cleanUps.push(close, () => session.destroy());
  expect((await once(session, "remoteSettings"))[0]).toMatchObject({ maxConcurrentStreams: wanted });
});
