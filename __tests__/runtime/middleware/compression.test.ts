import { randomBytes } from "node:crypto";
import { brotliDecompressSync, constants, gunzipSync } from "node:zlib";
import { compression, type CompressionOptions } from "../../../runtime/src/entries/compression.js";
import { type Reply, View } from "../../../runtime/src/entries/index.js";
import type { Exports } from "../../support/generated.js";
import { project } from "../project.js";

const TEXT = "Sing, goddess, of the anger. ".repeat(100);
const UNPACK = { gzip: gunzipSync, br: brotliDecompressSync };
const UNFINISHED = { gzip: constants.Z_SYNC_FLUSH, br: constants.BROTLI_OPERATION_FLUSH };

let createApp: Exports;
beforeAll(async () => void ({ createApp } = await project({})));

function ask(reply: object, headers: object, method = "GET", options?: CompressionOptions): Promise<Response> {
  class TextView extends View {
    override etag = (): string => "v1";
    get = (): Reply => ({ status: 200, body: TEXT, mediaType: "text/plain", ...reply });
    put = this.get;
  }
  const app = createApp({ extraViews: { "/": TextView }, middleware: [compression(options)], logger: { error() {} } });
  return app.fetch(new Request("http://localhost/", { method, headers: { "accept-encoding": "gzip", ...headers } }));
}

test.each([
  ["gzip, deflate, br, zstd", "br"],
  ["GZIP", "gzip"],
  ["br;q=0.5, x-gzip ; q=0.8", "gzip"],
  ["*", "br"],
  ["*, br;q=0", "gzip"],
  ["gzip;q=0.5, identity", undefined],
  ["gzip;q=0", undefined],
  ["zstd", undefined],
  ["", undefined],
] as const)("Accept-Encoding: %s gives %s", async (accepted, coding) => {
  const response = await ask({}, { "accept-encoding": accepted });
  const bytes = Buffer.from(await response.arrayBuffer());
  expect((coding ? UNPACK[coding](bytes) : bytes).toString()).toBe(TEXT);
  expect(Object.fromEntries(response.headers)).toEqual({
    "content-type": "text/plain; charset=utf-8",
    "content-length": `${bytes.length}`,
    "content-encoding": coding,
    etag: coding ? `"v1~${coding}"` : '"v1"',
    vary: "Accept-Encoding",
  });
  const head = await ask({}, { "accept-encoding": accepted }, "HEAD");
  expect([...head.headers]).toEqual([...response.headers]);
});

test.each([
  ["short content", { body: "a" }, undefined],
  ["an image", { mediaType: "image/png" }, undefined],
  ["no-transform", { headers: { "cache-control": "private, no-transform" } }, undefined],
  ["a Blob", { body: new Blob([TEXT]) }, undefined],
  ["a type that is not listed", {}, { mediaTypes: ["text/html"] }],
  ["a coding that is not offered", {}, { encodings: ["br"] as const }],
])("%s is left alone", async (_name, reply, options) => {
  const { headers } = await ask(reply, {}, "GET", options);
  expect([headers.get("content-encoding"), headers.get("etag")]).toEqual([null, '"v1"']);
});

test("content is not packed twice", async () => {
  expect(await (await ask({ headers: { "content-encoding": "zstd" } }, {})).text()).toBe(TEXT);
});

test.each([
  ["GET", { "if-none-match": '"v1~gzip"' }, 304, '"v1~gzip"'],
  ["GET", { "if-none-match": '"x", W/"v1~gzip"' }, 304, '"v1~gzip"'],
  ["GET", { "if-none-match": '"v1"' }, 304, '"v1"'],
  ["GET", { "if-none-match": '"v0~gzip"' }, 200, '"v1~gzip"'],
  ["GET", { "if-none-match": '"v1~gzip"', "accept-encoding": "identity" }, 200, '"v1"'],
  ["PUT", { "if-match": '"v1~br"' }, 200, null],
  ["PUT", { "if-match": '"v0~gzip"' }, 412, null],
  ["PUT", { "if-none-match": '"v1~br"' }, 412, null],
])("%s with %j gives %i and %s", async (method, conditions, status, etag) => {
  const { headers, ...response } = await ask({}, conditions, method).then(({ status, headers }) => ({
    status,
    headers,
  }));
  expect([response.status, headers.get("etag"), headers.get("vary")]).toEqual([status, etag, "Accept-Encoding"]);
});

test("a range is of the plain bytes, and never continues compressed ones", async () => {
  const reply = { body: new Blob([TEXT]) };
  const part = await ask(reply, { range: "bytes=6-", "if-range": '"v1"' });
  expect([part.status, await part.text()]).toEqual([206, TEXT.slice(6)]);
  expect((await ask(reply, { range: "bytes=6-", "if-range": '"v1~gzip"' })).status).toBe(200);
  const whole = await ask({ ...reply, headers: { "accept-ranges": "none" } }, { range: "bytes=6-" });
  expect([whole.headers.get("content-length"), gunzipSync(await whole.arrayBuffer()).toString()]).toEqual([null, TEXT]);
});

describe.each(["gzip", "br"] as const)("a stream in %s", (coding) => {
  const streamed = (body: object): Promise<Response> => ask({ body }, { "accept-encoding": coding });

  test("gives each item whole before the next is there, and is ended when the client leaves", async () => {
    let source!: ReadableStreamDefaultController<string>;
    const cancel = jest.fn();
    const response = await streamed(new ReadableStream({ start: (controller) => void (source = controller), cancel }));
    const reader = response.body!.getReader();
    const received: Uint8Array[] = [];
    let sent = "";
    for (const item of ["a", randomBytes(200_000).toString("hex"), "b"]) {
      source.enqueue(item);
      received.push((await reader.read()).value);
      expect(UNPACK[coding](Buffer.concat(received), { finishFlush: UNFINISHED[coding] }).toString()).toBe(
        (sent += item),
      );
    }
    await reader.cancel();
    expect(cancel).toHaveBeenCalledTimes(1);
  });

  test.each([0, 20_000])("packs %i rows that are ready together", async (count) => {
    async function* rows(): AsyncGenerator<string> {
      for (let row = 0; row < count; row++) yield "a,b,c\n";
    }
    const bytes = await (await streamed(rows())).arrayBuffer();
    expect(UNPACK[coding](bytes).toString()).toBe("a,b,c\n".repeat(count));
    expect(bytes.byteLength).toBeLessThan(1000);
  });

  test("that fails has no end", async () => {
    async function* failing(): AsyncGenerator<string> {
      yield "a";
      throw new Error("planned");
    }
    await expect((await streamed(failing())).arrayBuffer()).rejects.toThrow("broke off");
  });
});

test("options are checked", () => {
  expect(() => compression({ encodings: ["zip" as never] })).toThrow('not "zip"');
  expect(() => compression({ minBytes: "1kb" as never })).toThrow("minBytes");
});
