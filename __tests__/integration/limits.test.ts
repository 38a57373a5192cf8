/** Input past each limit is refused by a server whose heap is capped at 128 MB, and input just within it is served. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { request as httpRequest } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { Readable } from "node:stream";
import { text as readText } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import {
  accepts,
  array,
  binary,
  type CaseRequest,
  document,
  form,
  integer,
  multipart,
  object,
  operation,
  type Part,
  query,
  rawJson,
  ref,
  string,
  typed,
} from "../cases/build.js";
import { type Answer, send } from "../cases/send.js";
import { generateFiles } from "../support/generated.js";

const MIB = 1024 * 1024;
const FORM = "application/x-www-form-urlencoded";
const BINARY = "application/octet-stream";
const fields = {
  schema: object({ ids: array(integer), tree: ref("Tree"), file: binary }),
  encoding: { ids: { explode: false } },
};
const description = document(
  "3.2.0",
  {
    "/": {
      get: operation("find", [query("ids", array(integer)), query("tree", ref("Tree"), { style: "deepObject" })]),
      post: accepts("add", {
        "application/json": { schema: { additionalProperties: array(integer) } },
        "application/filter+json": { schema: ref("Filter") },
        [FORM]: fields,
        "multipart/form-data": fields,
        "text/plain": { schema: string },
        [BINARY]: { schema: binary },
        "application/jsonl": { itemSchema: {} },
        "text/event-stream": { itemSchema: {} },
      }),
    },
  },
  {
    components: {
      schemas: {
        Filter: {
          oneOf: [
            object({ not: ref("Filter") }, { required: ["not"] }),
            object({ in: { additionalProperties: array(integer) } }, { required: ["in"] }),
          ],
        },
        Tree: { anyOf: [object({ a: ref("Tree") }, { required: ["b"] }), object({ a: ref("Tree"), n: integer })] },
      },
    },
  },
);

const SERVER = `
import { serve } from "@viewsmith/runtime/node";
import { createApp } from "./index.js";

async function notImplemented({ body }) {
  if (Symbol.asyncIterator in Object(body)) for await (const _ of body);
  return { status: 204 };
}
serve(createApp({ notImplemented }), { port: 0, host: "127.0.0.1" }).then(({ port }) => console.log(port));
`;

const folder = mkdtempSync(join(tmpdir(), "viewsmith-limits-"));
let server: ChildProcess;
let port: number;
let log = "";

beforeAll(async () => {
  const { files } = await generateFiles(description);
  for (const [path, content] of files.set("server.ts", SERVER)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  const outfile = join(folder, "server.cjs");
  const alias = { "@viewsmith/runtime": resolve(__dirname, "../../runtime/src/entries") };
  buildSync({ entryPoints: [join(folder, "server.ts")], bundle: true, platform: "node", alias, outfile });
  server = spawn(process.execPath, ["--max-old-space-size=128", outfile]);
  server.stderr!.on("data", (chunk) => (log += chunk));
  port = Number((await once(server.stdout!, "data"))[0]);
});

afterEach(async () => {
  expect(log).toBe("");
  expect((await send(port, "GET /", {})).status).toBe(204);
});

afterAll(() => {
  server?.kill("SIGKILL");
  rmSync(folder, { recursive: true, force: true });
});

function expectRefusal({ status, text }: Pick<Answer, "status" | "text">, wanted: number, limit: number): void {
  expect({ status, text }).toEqual({ status: wanted, text: expect.stringContaining(`limit of ${limit} `) });
}

/** Sends until the answer comes, so a server that waited for the end would get no answer out at all. */
async function sendEndlessly(type: string, start: string, piece: string): Promise<Pick<Answer, "status" | "text">> {
  const request = httpRequest({
    host: "127.0.0.1",
    port,
    method: "POST",
    headers: { "content-type": type },
    agent: false,
  });
  const chunk = Buffer.from(piece.repeat(65_536 / piece.length));
  const source = Readable.from(
    (function* () {
      yield start;
      for (let size = 0; size < 200 * MIB; size += chunk.length) yield chunk;
      throw new Error("The server took 200 MiB without an answer.");
    })(),
  );
  source.on("error", (error) => request.destroy(error)).pipe(request);
  try {
    const [response] = await once(request, "response");
    source.unpipe().destroy();
    return { status: response.statusCode, text: await readText(response) };
  } finally {
    request.destroy();
  }
}

test.each([
  ["application/json", "[", "1,", MIB],
  [FORM, "a=", "x", MIB],
  ["text/plain", "x", "x", MIB],
  ["application/jsonl", '1\n"', "x", MIB],
  ["text/event-stream", "data: ", "x", MIB],
  ["text/event-stream", "data: x\n", "data: x\n", MIB],
  ["multipart/form-data; boundary=edge", "--edge\r\n", "x", 50 * MIB],
  [BINARY, "x", "x", 50 * MIB],
])("an endless body of type %s that starts with %j", async (type, start, piece, limit) => {
  expectRefusal(await sendEndlessly(type, start, piece), 413, limit);
});

test.each([
  ["application/json", MIB],
  ["application/jsonl", MIB],
  ["multipart/form-data; boundary=edge", 50 * MIB],
  [BINARY, 50 * MIB],
])("%s that unpacks to 800 MiB", async (type, limit) => {
  const body = Buffer.concat(Array(100).fill(gzipSync(Buffer.alloc(8 * MIB, "x"))));
  const headers = { "content-type": type, "content-encoding": "gzip" };
  expectRefusal(await send(port, "POST /", { headers, body }), 413, limit);
});

const parts = (count: number, part: Part): CaseRequest => multipart(...Array<Part>(count).fill(part));

test.each<[string, () => CaseRequest, number, number]>([
  ["half a million nested arrays", () => rawJson("[".repeat(500_000) + "]".repeat(500_000)), 400, 128],
  [
    "as many in one streamed item",
    () => typed("application/jsonl", "[".repeat(500_000) + "]".repeat(500_000)),
    400,
    128,
  ],
  ["as many in one field", () => form(`tree=${"[".repeat(500_000)}${"]".repeat(500_000)}`), 400, 128],
  ["a name with 300,000 keys", () => form(`tree${"[a]".repeat(300_000)}=1`), 400, 128],
  ["half a million fields", () => form("a&".repeat(500_000)), 400, 1000],
  ["an index of four billion", () => form("ids[4000000000]=1"), 400, 1000],
  [
    "200,000 parts",
    () =>
      typed(
        "multipart/form-data; boundary=e",
        '--e\r\nContent-Disposition: form-data; name="a"\r\n\r\n\r\n'.repeat(200_000),
      ),
    400,
    1000,
  ],
  [
    "45 MiB of JSON parts",
    () => parts(50, ["a", `[${"[],".repeat(300_000)}1]`, { type: "application/json" }]),
    413,
    MIB,
  ],
])("%s", async (_name, request, status, limit) => {
  expectRefusal(await send(port, "POST /", request()), status, limit);
});

test.each([
  ["fields", "a&".repeat(5000), 1000],
  ["keys", `tree${"[a]".repeat(4000)}=1`, 128],
  ["an index", "ids[4000000000]=1", 1000],
])("a query past the limit on %s", async (_name, text, limit) => {
  expectRefusal(await send(port, `GET /?${text}`, {}), 400, limit);
});

test.each<[string, () => CaseRequest]>([
  ["JSON items", () => rawJson(`{"a":[${'"",'.repeat(300_000)}1]}`)],
  ["inexact integers", () => rawJson(`[${"9007199254740993,".repeat(60_000)}1]`)],
  ["form items", () => form(`ids=${",".repeat(1_000_000)}`)],
])("50 of very many faulty %s are listed", async (_name, request) => {
  expect(JSON.parse((await send(port, "POST /", request())).text).errors).toHaveLength(50);
});

test.each<[string, (name: string) => CaseRequest]>([
  ["JSON", (name) => rawJson(`{"${name}":[${'"",'.repeat(100)}1]}`)],
  ["exact JSON", (name) => rawJson(`{"${name}":[${"1e999,".repeat(100)}1]}`)],
  ["a form", (name) => form(`tree={"${name}":[${"1e999,".repeat(100)}1]}`)],
])("a long name in %s does not come back with each fault", async (_name, request) => {
  const { status, text } = await send(port, "POST /", request("/".repeat(900_000)));
  expect(status).toBe(400);
  expect(text.length).toBeLessThan(2 * MIB);
});

test("many faults under a long name in nested unions fit in the heap", async () => {
  const filter =
    '{"not":'.repeat(120) + `{"in":{"${"k".repeat(900_000)}":[${Array(50).fill('"x"')}]}}` + "}".repeat(120);
  expect(await send(port, "POST /", typed("application/filter+json", filter))).toMatchObject({ status: 400 });
});

test("a Base64 part that is half blanks fits in the heap", async () => {
  const head = 'Content-Disposition: form-data; name="file"; filename="a"\r\nContent-Transfer-Encoding: base64';
  const body = gzipSync(`--e\r\n${head}\r\n\r\n${"A ".repeat(11_700_000)}\r\n--e--\r\n`);
  const headers = { "content-type": "multipart/form-data; boundary=e", "content-encoding": "gzip" };
  expect(await send(port, "POST /", { headers, body })).toMatchObject({ status: 204 });
});

test.each<[string, () => CaseRequest]>([
  ["1 MiB of the smallest objects", () => rawJson(`[${"{},".repeat(349_000)}1e300]`)],
  [
    "1,000 fields of 126 keys through unions",
    () =>
      form(
        Array.from(
          { length: 1000 },
          (_, n) => `tree${"[a]".repeat(n % 120)}[x${n}]${"[y]".repeat(125 - (n % 120))}=1`,
        ).join("&"),
      ),
  ],
  ["a file of 49 MiB", () => multipart(["file", "x".repeat(49 * MIB), { filename: "a" }])],
  ["50 MiB of bytes", () => typed(BINARY, Buffer.alloc(50 * MIB))],
  ["140 MiB of items", () => typed("application/jsonl", Buffer.alloc(140 * MIB, `"${"x".repeat(1021)}"\n`))],
])("%s is within the limits", async (_name, request) => {
  expect(await send(port, "POST /", request())).toMatchObject({ status: 204 });
});
