import { request as httpRequest } from "node:http";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { until } from "../../runtime/hosts/handlers.js";
import { toolCommand } from "../tools/tools.js";
import { contractProject, type Project, type Started } from "./project.js";
import { chunk, head, WireClient } from "./wire-client.js";

interface Host {
  name: string;
  command: string[];
  /** What a view finds in `request.raw`. */
  raw: "node" | "express" | "fastify" | "web";
}

const [node, node24] = [process.execPath, toolCommand("node")];
const HOSTS: Host[] = [
  { name: `node:http on Node ${parseInt(process.versions.node)}`, command: [node, "dist/node.js"], raw: "node" },
  { name: "node:http on Node 24", command: [node24, "dist/node.js"], raw: "node" },
  { name: "node:http on Node 24, stripping types", command: [node24, "src/node.ts"], raw: "node" },
  { name: "Express 4", command: [node, "dist/express.js", "express4"], raw: "express" },
  { name: "Express 4 behind its parsers", command: [node, "dist/express.js", "express4", "parse"], raw: "express" },
  { name: "Express 5", command: [node, "dist/express.js", "express"], raw: "express" },
  { name: "Express 5 behind its parsers", command: [node24, "dist/express.js", "express", "parse"], raw: "express" },
  { name: "Fastify", command: [node, "dist/fastify.js"], raw: "fastify" },
  { name: "Hono", command: [node, "dist/hono.js"], raw: "web" },
  { name: "Bun", command: [toolCommand("bun"), "--no-install", "src/bun.js"], raw: "web" },
  {
    name: "Deno",
    command: [toolCommand("deno"), "run", "--cached-only", "--allow-net=127.0.0.1", "src/deno.js"],
    raw: "web",
  },
  { name: "workerd", command: [toolCommand("workerd"), "serve", "workerd.capnp", "--control-fd=1"], raw: "web" },
];

const SIGNED_IN = { authorization: "Bearer secret", "content-type": "application/json" };
const ITEM = { name: "é☃", count: 2 };

let project: Project;
beforeAll(() => {
  project = contractProject();
  const paths = { absWorkingDir: project.folder, entryPoints: ["src/worker.ts"], outfile: "dist/worker.bundle.js" };
  buildSync({ ...paths, bundle: true, format: "esm", platform: "browser" });
});
afterAll(() => project?.remove());

describe.each(HOSTS)("$name", ({ name, command: [command, ...args], raw }) => {
  const base = raw === "express" || raw === "fastify" ? "/mounted/v1" : "/v1";
  let host: Started;
  beforeAll(async () => void (host = await project.start(command!, ...args)));
  afterAll(() => host?.stop());

  const urlOf = (path: string): string => `http://127.0.0.1:${host.port}${base}${path}`;
  const call = (path: string, init?: RequestInit): Promise<Response> =>
    fetch(urlOf(path), { redirect: "manual", ...init });
  const json = async (path: string, init?: RequestInit): Promise<unknown> => (await call(path, init)).json();
  const post = (body: RequestInit["body"], headers: object = {}): Promise<Response> =>
    call("/items", { method: "POST", body, headers: { ...SIGNED_IN, ...headers } });
  const streams = async (): Promise<Record<string, string>> => ((await json("/probe")) as { streams: {} }).streams;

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

  test("sends no content for HEAD, 204 and 304", async () => {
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

  test.each([
    ["secret", "other"],
    ["other", "secret"],
  ])("does not choose between the credentials %s and %s", async (...tokens) => {
    const client = await WireClient.open(host.port);
    const lines = tokens.map((token) => `Authorization: Bearer ${token}`);
    expect(await client.ask(head(`POST ${base}/items`, "Content-Length: 0", ...lines))).toMatchObject({ status: 401 });
    client.socket.destroy();
  });

  test("takes chunked content of no bytes for no body", async () => {
    const client = await WireClient.open(host.port);
    const request = head(`PUT ${base}/files`, "Content-Type: text/csv", "Transfer-Encoding: chunked") + chunk("");
    expect(await client.ask(request)).toMatchObject({ status: 200, body: "0" });
    client.socket.destroy();
  });

  test("lets a client that sends too much read its 413", async () => {
    const status = await new Promise((resolve, reject) => {
      const request = httpRequest(urlOf("/items"), { method: "POST", headers: SIGNED_IN, agent: false });
      request.on("response", (response) => resolve(response.resume().statusCode)).on("error", reject);
      request.end(JSON.stringify({ name: "x".repeat(1_200_000), count: 1 }));
    });
    expect(status).toBe(413);
  });

  test("serves the next request after content that it did not read", async () => {
    let client = await WireClient.open(host.port);
    const refusal = await client.ask(head(`POST ${base}/items`, "Content-Length: 20000") + "x".repeat(20_000));
    expect(refusal.status).toBe(401);
    // Deno does not drop such content. It announces that it closes the connection, which clients handle as well.
    if (name === "Deno" && refusal.headers["connection"] === "close") client = await WireClient.open(host.port);
    expect(await client.ask(head(`GET ${base}/items/a`))).toMatchObject({ status: 200 });
    client.socket.destroy();
  });

  test("outlives content that is cut short", async () => {
    const client = await WireClient.open(host.port);
    const lines = Object.entries(SIGNED_IN).map((entry) => entry.join(": "));
    client.socket.end(head(`POST ${base}/items`, "Content-Length: 99", ...lines) + '{"name":"a","count":1}');
    await until(() => client.closed);
    expect(client.received).not.toContain(" 201 ");
    expect((await call("/items/a")).status).toBe(200);
  });

  test("streams events to their end", async () => {
    expect(await (await call("/events?id=whole&then=end")).text()).toBe("data: tick\n\n");
    expect(await streams()).toMatchObject({ whole: "ended" });
  });

  test("aborts the signal and ends the iterator when a client leaves", async () => {
    const client = await WireClient.open(host.port);
    await client.send(head(`GET ${base}/events?id=left&then=repeat`));
    await until(() => client.received.includes("tick"));
    client.socket.destroy();
    await until(async () => (await streams())["left"]);
    expect(await streams()).toMatchObject({ left: "aborted" });
  });

  test("cuts a stream that fails", async () => {
    const client = await WireClient.open(host.port);
    await client.send(head(`GET ${base}/events?id=failed&then=fail`));
    await until(() => client.closed || client.received.endsWith(`\r\n${chunk("")}`));
    expect(client.received).toMatch(/data: tick\n\n(\r\n)?$/);
  });

  test("reveals nothing of an exception", async () => {
    expect(await json("/probe?fail=true")).toEqual(
      expect.objectContaining({ title: "Internal Server Error", status: 500 }),
    );
    expect(await (await call("/probe?fail=true")).text()).not.toContain("secret");
  });

  test("gives a view the URL, the client's address and the host's request", async () => {
    const { url, address, host: seen } = (await json("/probe?a=1")) as Record<string, unknown>;
    // A worker has no socket; Cloudflare states the address in a header.
    expect([url, address, seen]).toEqual([urlOf("/probe?a=1"), name === "workerd" ? undefined : "127.0.0.1", raw]);
  });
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
    expect(await events).toMatch(/^(data: tick\n\n)+$/);
    await until(() => child.exitCode !== null || child.signalCode);
    expect([child.exitCode, output()]).toEqual([0, expect.stringMatching(/\nclosed\n$/)]);
  });
});
