import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import {
  brotliCompressSync,
  brotliDecompressSync,
  deflateSync,
  constants,
  gunzipSync,
  gzipSync,
  inflateSync,
} from "node:zlib";
import { buildSync } from "esbuild";
import { until } from "../../runtime/hosts/handlers.js";
import { toolCommand } from "../tools/tools.js";
import { begin, type Call, fetchOver, overHttp10, type Protocol, type RawReply, RESET } from "./clients.js";
import { contractProject, type Project, type Started } from "./project.js";
import { chunk, head, WireClient } from "./wire-client.js";

interface Host {
  name: string;
  command: string[];
  /** What a view finds in `request.raw`. */
  raw: "node" | "express" | "fastify" | "web";
  protocol?: Protocol;
}

const [node, node24] = [process.execPath, toolCommand("node")];
const deno = [toolCommand("deno"), "run", "--cached-only", "--allow-net=127.0.0.1", "src/deno.js"];
const HOSTS: Host[] = [
  { name: `node:http on Node ${parseInt(process.versions.node)}`, command: [node, "dist/node.js"], raw: "node" },
  { name: "node:http on Node 24", command: [node24, "dist/node.js"], raw: "node" },
  { name: "node:http on Node 24, stripping types", command: [node24, "src/node.ts"], raw: "node" },
  { name: "node:http2", command: [node, "dist/http2.js"], raw: "node", protocol: "HTTP/2" },
  {
    name: "node:http2 by createListener on Node 24",
    command: [node24, "dist/http2.js", "listener"],
    raw: "node",
    protocol: "HTTP/2",
  },
  { name: "Express 4", command: [node, "dist/express.js", "express4"], raw: "express" },
  { name: "Express 4 behind its parsers", command: [node, "dist/express.js", "express4", "parse"], raw: "express" },
  { name: "Express 5", command: [node, "dist/express.js", "express"], raw: "express" },
  { name: "Express 5 behind its parsers", command: [node24, "dist/express.js", "express", "parse"], raw: "express" },
  { name: "Fastify", command: [node, "dist/fastify.js"], raw: "fastify" },
  { name: "Fastify on HTTP/2", command: [node, "dist/fastify.js", "http2"], raw: "fastify", protocol: "HTTP/2" },
  { name: "Hono", command: [node, "dist/hono.js"], raw: "web" },
  { name: "Hono on HTTP/2", command: [node, "dist/hono.js", "http2"], raw: "web", protocol: "HTTP/2" },
  { name: "Bun", command: [toolCommand("bun"), "--no-install", "src/bun.js"], raw: "web" },
  { name: "Deno", command: deno, raw: "web" },
  { name: "Deno on HTTP/2", command: deno, raw: "web", protocol: "HTTP/2" },
  { name: "workerd", command: [toolCommand("workerd"), "serve", "workerd.capnp", "--control-fd=1"], raw: "web" },
];

const SIGNED_IN = { authorization: "Bearer secret", "content-type": "application/json" };
const ITEM = { name: "é☃", count: 2 };

const OCTETS = { "content-type": "application/octet-stream" };
/** As Cloudflare would set it. No other host may believe it. */
const CLOUDFLARE = { "cf-connecting-ip": "203.0.113.7" };

/** "plain" as one raw block (RFC 8878 §3.1.1), since Node 20 has no zstd. */
const ZSTD = Buffer.concat([Buffer.from("28b52ffd2005290000", "hex"), Buffer.from("plain")]);
const CODINGS: Record<string, { packed: Buffer; unpack(bytes: Buffer): Buffer }> = {
  gzip: { packed: gzipSync("plain"), unpack: gunzipSync },
  deflate: { packed: deflateSync("plain"), unpack: inflateSync },
  br: { packed: brotliCompressSync("plain"), unpack: brotliDecompressSync },
  zstd: { packed: ZSTD, unpack: (bytes) => bytes.subarray(9) },
  "gzip, br": {
    packed: brotliCompressSync(gzipSync("plain")),
    unpack: (bytes) => gunzipSync(brotliDecompressSync(bytes)),
  },
  unknown: { packed: Buffer.from("nialp"), unpack: (bytes) => bytes.reverse() },
};

/** The content as a client has it that believes Content-Encoding. */
function unpacked({ headers, body }: RawReply): string {
  return String(CODINGS[headers["content-encoding"] ?? ""]?.unpack(body) ?? body);
}

const upstream = createServer(({ url = "" }, response) => {
  const coding = decodeURIComponent(url.slice(1));
  response.writeHead(200, { "content-encoding": coding, connection: "close, x-hop", "x-hop": "1" });
  response.end(CODINGS[coding]!.packed);
});
afterAll(() => void upstream.close());

let project: Project;
beforeAll(async () => {
  await once(upstream.listen(0, "127.0.0.1"), "listening");
  project = contractProject();
  const paths = { absWorkingDir: project.folder, entryPoints: ["src/worker.ts"], outfile: "dist/worker.bundle.js" };
  buildSync({ ...paths, bundle: true, format: "esm", platform: "browser", external: ["node:zlib", "node:util"] });
});
afterAll(() => project?.remove());

describe.each(HOSTS)("$name", ({ name, command: [command, ...args], raw, protocol = "HTTP/1.1" }) => {
  /** For what only HTTP/1 has: its framing, and one request after another on a connection. */
  const onHttp1 = (title: string, expectations: () => Promise<void>): void => {
    if (protocol === "HTTP/1.1") test(title, () => expectations());
  };
  const clientAddress = name === "workerd" ? CLOUDFLARE["cf-connecting-ip"] : "127.0.0.1";
  const base = raw === "express" || raw === "fastify" ? "/mounted/v1" : "/v1";
  let host: Started;
  beforeAll(async () => void (host = await project.start(command!, ...args)));
  afterAll(() => host?.stop());

  const urlOf = (path: string): string => `http://127.0.0.1:${host.port}${base}${path}`;
  const call = (path: string, init?: RequestInit): Promise<Response> => fetchOver(protocol, urlOf(path), init);
  const open = (method: string, path: string, headers?: Record<string, string | string[]>): Call =>
    begin(protocol, urlOf(path), method, headers);
  const get = (path: string, headers?: Record<string, string | string[]>): Call => {
    const opened = open("GET", path, headers);
    opened.content.end();
    return opened;
  };
  const json = async (path: string, init?: RequestInit): Promise<unknown> => (await call(path, init)).json();
  const post = (body: RequestInit["body"], headers: object = {}): Promise<Response> =>
    call("/items", { method: "POST", body, headers: { ...SIGNED_IN, ...headers } });
  const seen = async (id: string): Promise<string | undefined> =>
    ((await json("/probe")) as { seen: Record<string, string> }).seen[id];

  test("decodes parameters once", async () => {
    const item = await json("/items/a%2Fb%2520%C3%A9?count=3&tag=x+y&tag=%26", {
      headers: { cookie: "a=1; theme=dark" },
    });
    expect(item).toEqual({ name: "a/b%20é", count: 3, tags: ["x y", "&", "dark"] });
  });

  test("lists a request's faults in a problem document", async () => {
    const response = await post('{"name":1,"count":9007199254740993}');
    expect([response.status, response.headers.get("content-type")]).toEqual([400, "application/problem+json"]);
    expect(await response.json()).toMatchObject({
      errors: expect.arrayContaining([expect.objectContaining({ pointer: "/count" })]),
    });
    expect(await json("/items/a?count=x")).toMatchObject({ status: 400, errors: [{ in: "query", pointer: "/count" }] });
  });

  test.each([
    ["JSON", JSON.stringify(ITEM), {}],
    ["packed JSON", gzipSync(JSON.stringify(ITEM)), { "content-encoding": "gzip" }],
    ["a form", "name=%C3%A9%E2%98%83&count=2", { "content-type": "application/x-www-form-urlencoded" }],
  ])("reads %s, and sets two cookies", async (_kind, body, headers) => {
    const response = await post(body, headers);
    expect([response.status, await response.json()]).toEqual([201, ITEM]);
    expect(response.headers.getSetCookie()).toEqual(["a=1", "b=2; Expires=Wed, 21 Oct 2099 07:28:00 GMT"]);
  });

  test("passes files in and out", async () => {
    const bytes = Uint8Array.from({ length: 300_000 }, (_, index) => index % 251);
    const headers = { "content-type": "application/octet-stream" };
    expect(await json("/files", { method: "PUT", headers, body: new Blob([bytes]).stream(), duplex: "half" })).toBe(
      300_000,
    );
    const body = new FormData();
    body.set("file", new Blob([bytes]), "a.bin");
    const returned = await (await call("/files", { method: "POST", body })).arrayBuffer();
    expect(Buffer.from(returned).equals(bytes)).toBe(true);
  });

  test("answers 401, 404, 405, 415, OPTIONS and a slash too many", async () => {
    expect((await post("{}", { authorization: "Bearer wrong" })).headers.get("www-authenticate")).toMatch(/^Bearer/);
    expect((await call("/nothing")).status).toBe(404);
    expect((await post("a", { "content-type": "text/csv" })).status).toBe(415);
    for (const [method, status] of [
      ["PUT", 405],
      ["OPTIONS", 200],
    ] as const) {
      const response = await call("/items/a", { method });
      expect([response.status, response.headers.get("allow")]).toEqual([status, "GET, HEAD, DELETE, OPTIONS"]);
    }
    const moved = await call("/items/a/?count=2");
    expect([moved.status, moved.headers.get("location")]).toEqual([308, `${base}/items/a?count=2`]);
  });

  test("states the length to HEAD, and sends nothing for 204 and 304", async () => {
    const { length } = await (await call("/items/a")).text();
    const replies = [
      await call("/items/a", { method: "HEAD" }),
      await call("/items/a", { method: "DELETE" }),
      await call("/items/a", { headers: { "if-none-match": '"one"' } }),
      await call("/download?then=more", { method: "HEAD" }),
    ];
    expect(replies.map(({ status, body }) => [status, body])).toEqual(
      [200, 204, 304, 200].map((status) => [status, null]),
    );
    expect(replies[0]!.headers.get("content-length")).toBe(`${length}`);
  });

  onHttp1("keeps the connection in step after HEAD, 204 and 304", async () => {
    const client = await WireClient.open(host.port);
    const whole = await client.ask(head(`GET ${base}/items/a`));
    await client.send(head(`HEAD ${base}/items/a`));
    expect((await client.reply("HEAD")).headers["content-length"]).toBe(String(whole.body.length));
    expect(await client.ask(head(`DELETE ${base}/items/a`))).toMatchObject({ status: 204, body: "" });
    await client.send(head(`GET ${base}/items/a`, 'If-None-Match: "one"'));
    expect(await client.reply("HEAD")).toMatchObject({ status: 304, headers: { etag: '"one"' } });
    expect(await client.ask(head(`GET ${base}/items/a`))).toMatchObject({ status: 200, body: whole.body });
    client.socket.destroy();
  });

  // Node's HTTP/2 client refuses to send two.
  onHttp1("does not choose between two credentials", async () => {
    for (const tokens of [
      ["secret", "other"],
      ["other", "secret"],
    ]) {
      const client = await WireClient.open(host.port);
      const lines = tokens.map((token) => `Authorization: Bearer ${token}`);
      expect(await client.ask(head(`POST ${base}/items`, "Content-Length: 0", ...lines))).toMatchObject({
        status: 401,
      });
      client.socket.destroy();
    }
  });

  onHttp1("takes chunked content of no bytes for no body", async () => {
    const client = await WireClient.open(host.port);
    const request = head(`PUT ${base}/files`, "Content-Type: text/csv", "Transfer-Encoding: chunked") + chunk("");
    expect(await client.ask(request)).toMatchObject({ status: 200, body: "0" });
    client.socket.destroy();
  });

  const LARGE = "x".repeat(1_100_000);
  const FORM = { "content-type": "application/x-www-form-urlencoded" };
  describe.each([
    ["JSON", "POST /items", SIGNED_IN, JSON.stringify({ name: LARGE, count: 1 })],
    ["a form", "POST /items", { ...SIGNED_IN, ...FORM }, `count=1&name=${LARGE}`],
    ["a file", "PUT /files", OCTETS, LARGE + LARGE],
  ])("%s past the limit", (_kind, line, headers, text) => {
    const [method, path] = line.split(" ") as [string, string];
    const packed = gzipSync(text);
    test.each([
      ["of a stated length", { "content-length": `${text.length}` }, text],
      ["of no stated length", {}, text],
      ["packed", { "content-length": `${packed.length}`, "content-encoding": "gzip" }, packed],
    ])("%s gets a 413 that its client can read", async (_way, framing, bytes) => {
      const { content, reply } = open(method, path, { ...headers, ...framing });
      content.write(bytes);
      content.end();
      expect((await reply).status).toBe(413);
    });
  });

  test("takes packed content that just meets the limit", async () => {
    const text = JSON.stringify({ count: 1, name: "é\n".repeat(262_139) });
    expect(Buffer.byteLength(text)).toBe(1_048_577);
    const statusOf = async (body: string): Promise<number> =>
      (await post(gzipSync(body), { "content-encoding": "gzip" })).status;
    expect([await statusOf(text), await statusOf(text.replace("é", "e"))]).toEqual([413, 201]);
  });

  async function expectCancelled(id: string, framing: Record<string, string>): Promise<void> {
    const { content, cancel } = open("PUT", "/files", { ...OCTETS, ...framing, "x-id": id });
    content.write("x".repeat(400));
    // Behind a parser the view is not called until all has come.
    const isParsed = args.includes("parse");
    await (isParsed ? call("/probe?wait=50") : until(() => seen(id)));
    cancel();
    // A worker may be stopped where it stands.
    const isSilent = isParsed || name === "workerd";
    await (isSilent ? call("/probe?wait=100") : until(async () => (await seen(id)) !== "reading"));
    expect(isSilent ? [undefined, "reading", "refused"] : ["refused"]).toContain(await seen(id));
  }

  test("never gives a view a cancelled upload of a stated length as whole", () =>
    expectCancelled("stated", { "content-length": "999" }));
  // Deno gives no sign of it. docs/fetch-hosts.md says so, until this test tells that it is mended.
  (name === "Deno on HTTP/2" ? test.failing : test)("nor one of no stated length", () =>
    expectCancelled("unstated", {}),
  );

  onHttp1("serves the next request after content that it did not read", async () => {
    let client = await WireClient.open(host.port);
    const refusal = await client.ask(head(`POST ${base}/items`, "Content-Length: 20000") + "x".repeat(20_000));
    expect(refusal.status).toBe(401);
    // Deno does not drop such content. It announces that it closes the connection, which clients handle as well.
    if (name === "Deno" && refusal.headers["connection"] === "close") client = await WireClient.open(host.port);
    expect(await client.ask(head(`GET ${base}/items/a`))).toMatchObject({ status: 200 });
    client.socket.destroy();
  });

  onHttp1("outlives content that is cut short", async () => {
    const client = await WireClient.open(host.port);
    const lines = Object.entries(SIGNED_IN).map((entry) => entry.join(": "));
    client.socket.end(head(`POST ${base}/items`, "Content-Length: 99", ...lines) + '{"name":"a","count":1}');
    await until(() => client.closed);
    expect(client.received).not.toContain(" 201 ");
    expect((await call("/items/a")).status).toBe(200);
  });

  test("streams events to their end", async () => {
    expect(await (await call("/events?id=whole&then=end")).text()).toMatch(/^data: tick\n\n(:.*\n+)*$/);
    expect(await seen("whole")).toBe("ended");
  });

  test("aborts the signal and ends the iterator when a client leaves", async () => {
    const { received, cancel } = get("/events?id=left&then=repeat");
    await until(() => received().includes("tick"));
    cancel();
    await until(() => seen("left"));
    expect(await seen("left")).toBe("aborted");
  });

  test.each([
    "/events?id=failed&then=fail",
    "/download?then=fail",
    "/download?then=fail&length=8",
    "/download?then=end&length=8",
    "/download?then=more&length=4",
  ])("cuts the stream of %s, so that it does not look whole", async (path) => {
    const { isWhole, body } = await get(path).reply;
    expect([isWhole, String(body)]).toEqual([false, expect.not.stringContaining("secret")]);
  });

  onHttp1("resets a stream that fails over HTTP/1.0, where a close would be its end", async () => {
    const exitOf = (then: string): Promise<unknown> => overHttp10(urlOf(`/download?then=${then}`));
    // These two give no hold on the connection, as docs/connections.md says.
    const canReset = name !== "Deno" && name !== "workerd";
    expect([await exitOf("more"), await exitOf("fail")]).toEqual([0, canReset ? RESET : 0]);
  });

  test("reveals nothing of an exception", async () => {
    expect(await json("/probe?fail=true")).toEqual(
      expect.objectContaining({ title: "Internal Server Error", status: 500 }),
    );
    expect(await (await call("/probe?fail=true")).text()).not.toContain("secret");
  });

  test("gives a view the URL, the client's address and the host's request", async () => {
    const { url, address, host: seen } = (await json("/probe?a=1", { headers: CLOUDFLARE })) as Record<string, unknown>;
    expect([url, address, seen]).toEqual([urlOf("/probe?a=1"), clientAddress, raw]);
  });

  test("keeps the address of a client that has left", async () => {
    // workerd aborts no signal before a reply has begun.
    const { cancel } = get(`/address?id=gone${name === "workerd" ? "&wait=500" : ""}`, CLOUDFLARE);
    await until(() => seen("gone"));
    cancel();
    await until(async () => (await seen("gone")) !== "waiting");
    expect(await seen("gone")).toBe(clientAddress);
  });

  test("lets work outlive its reply", async () => {
    expect((await call("/later?id=mail")).status).toBe(202);
    await until(() => seen("mail"));
  });

  test("answers 503 at a deadline", async () => {
    expect(await json("/late")).toMatchObject({ status: 503 });
  });

  test("sends a range of a file", async () => {
    const { status, headers, body } = await get("/video", { range: "bytes=2-5" }).reply;
    expect([status, headers["content-range"], String(body)]).toEqual([206, "bytes 2-5/10", "2345"]);
  });

  test("compresses once, and holds no stream back", async () => {
    const [text, accepts] = ["text ".repeat(1000), { "accept-encoding": "gzip" }];
    const whole = await get("/text", accepts).reply;
    expect([whole.headers["content-encoding"], unpacked(whole)]).toEqual(["gzip", text]);
    const { received, cancel } = get("/text?stream=1", accepts);
    const soFar = (bytes: Buffer): Buffer =>
      bytes[0] === 0x1f ? gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH }) : bytes;
    await until(() => String(soFar(received())) === text);
    cancel();
  });

  test("carries the keep-alive comments of a quiet event stream", async () => {
    const { received, cancel } = get("/events?id=quiet&then=wait");
    await until(() => received().includes("\n:"));
    cancel();
    expect(String(received())).toMatch(/^(:.*\n+)*data: tick\n\n:/);
  });

  test("reads every Cookie line", async () => {
    const path = "/items/a";
    const lines = ["a=1,2", "theme=dark", "b=3"];
    if (protocol === "HTTP/2") return expect(unpacked(await get(path, { cookie: lines }).reply)).toContain('["dark"]');
    const client = await WireClient.open(host.port);
    const { body } = await client.ask(head(`GET ${base}${path}`, ...lines.map((line) => `Cookie: ${line}`)));
    expect(body).toContain('["dark"]');
    client.socket.destroy();
  });

  test("answers 500 for a header that is not valid, and bears one that only HTTP/1 has", async () => {
    expect((await call("/headers?name=x-a&value=1%0D%0Ax-b:2")).status).toBe(500);
    expect((await call("/headers?name=x+a&value=1")).status).toBe(500);
    expect(await (await call("/headers?name=keep-alive&value=timeout%3D5")).text()).toContain("sent");
  });

  test.each(["bytes", "stream", "response"])("sends packed %s as they are", async (form) => {
    const reply = await get(`/packed?as=${form}`, { "accept-encoding": "gzip" }).reply;
    expect([reply.headers["content-encoding"], unpacked(reply)]).toEqual(["gzip", "packed once"]);
  });

  const proxied = (query: string): Promise<RawReply> =>
    get(`/proxy?port=${(upstream.address() as AddressInfo).port}&${query}`, { "accept-encoding": "gzip, br" }).reply;

  test.each(Object.keys(CODINGS))("passes on a fetched Response in %s with a true Content-Encoding", async (coding) => {
    const reply = await proxied(`coding=${encodeURIComponent(coding)}`);
    expect([reply.status, reply.isWhole, unpacked(reply), reply.headers["x-hop"]]).toEqual([
      200,
      true,
      "plain",
      undefined,
    ]);
  });

  if (name === "workerd") {
    test.each(["gzip", "br"])("passes on a copy of a fetched Response in %s", async (coding) => {
      expect(unpacked(await proxied(`coding=${coding}&copy=1`))).toBe("plain");
    });
  }
});

test("Bun leaves a quiet stream open past its idle time", async () => {
  const { port } = await project.start(toolCommand("bun"), "--no-install", "src/bun.js", "1");
  // Bun looks at its connections every four seconds.
  expect(await (await fetch(`http://127.0.0.1:${port}/v1/download?quiet=5000&then=more`)).text()).toBe("partrest");
});

test("a request whose client reset the connection before it was accepted does not run without an address", async () => {
  const { port, child } = await project.start(node, "dist/node.js");
  child.kill("SIGSTOP");
  const client = await WireClient.open(port);
  await client.send(head("GET /v1/address?id=reset"));
  client.socket.resetAndDestroy();
  await until(() => client.closed);
  child.kill("SIGCONT");
  const { seen } = (await (await fetch(`http://127.0.0.1:${port}/v1/probe?wait=100`)).json()) as { seen: object };
  expect([{}, { reset: "127.0.0.1" }]).toContainEqual(seen);
});

describe.each([
  ["this Node", node],
  ["Node 24", node24],
])("on SIGTERM, %s", (_name, command) => {
  test("answers every request that it was sent, ends its streams, and exits with 0", async () => {
    const { port, child, output } = await project.start(command, "dist/node.js");
    const events = (await fetch(`http://127.0.0.1:${port}/v1/events?id=a&then=repeat`)).text();
    // While the process is stopped, connections wait in the system's queue, where closing the port would reset them.
    child.kill("SIGSTOP");
    const clients = await Promise.all(Array.from({ length: 40 }, () => WireClient.open(port)));
    for (const client of clients) await client.send(head("GET /v1/probe?wait=100"));
    for (const signal of ["SIGTERM", "SIGCONT"] as const) child.kill(signal);
    const replies = await Promise.all(clients.map((client) => client.reply()));
    expect(replies.map(({ status }) => status)).toEqual(clients.map(() => 200));
    child.kill("SIGTERM");
    expect(await events).toMatch(/^(data: tick\n\n|:.*\n+)+$/);
    await until(() => child.exitCode !== null || child.signalCode);
    expect([child.exitCode, output()]).toEqual([0, expect.stringMatching(/\nclosed\n$/)]);
  });
});
