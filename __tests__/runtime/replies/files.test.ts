import { createReadStream, mkdtempSync, openAsBlob, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import {
  contentDisposition,
  cors,
  type Middleware,
  NotFound,
  trustProxies,
} from "../../../runtime/src/entries/index.js";
import { answer, expectRefused } from "./replying.js";

const DATE = "Tue, 01 Dec 2026 10:00:00 GMT";
const digits = (headers: object = {}, status = 200): object => ({
  status,
  body: new Blob(["0123456789"]),
  headers: { etag: '"a"', "last-modified": DATE, ...headers },
});

describe("Range", () => {
  test.each([
    ["bytes=2-4", "2-4", "234"],
    ["bytes=0-0", "0-0", "0"],
    ["bytes=7-", "7-9", "789"],
    ["BYTES=9-99999999999999999999999", "9-9", "9"],
    ["bytes=-2", "8-9", "89"],
    ["bytes=-20", "0-9", "0123456789"],
  ])("%s is a 206", async (range, span, text) => {
    const { response } = await answer(digits(), { validateReplies: true }, { headers: { range } });
    expect([response.status, await response.text()]).toEqual([206, text]);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "content-range": `bytes ${span}/10`,
      "content-length": `${text.length}`,
      etag: '"a"',
    });
  });

  test.each(["bytes=10-", "bytes=10-20", "bytes=-0"])("%s is a 416", async (range) => {
    const { response, errors } = await answer(digits(), {}, { headers: { range } });
    expect([response.status, response.headers.get("content-range"), errors]).toEqual([416, "bytes */10", []]);
  });

  test.each(["bytes=4-2", "bytes=-", "bytes=0-1,3-4", "items=0-1", "bytes=a-b", ""])("%j is ignored", async (range) => {
    const { response } = await answer(digits(), {}, { headers: { range } });
    expect([response.status, response.headers.get("accept-ranges"), await response.text()]).toEqual([
      200,
      "bytes",
      "0123456789",
    ]);
  });

  test.each([
    ['"a"', {}, 206],
    [DATE, {}, 206],
    ['"b"', {}, 200],
    ['W/"a"', {}, 200],
    ['W/"a"', { etag: 'W/"a"' }, 200],
    ['"a"', { etag: undefined }, 200],
    ["Wed, 02 Dec 2026 10:00:00 GMT", {}, 200],
    ['"a"', { "accept-ranges": "none" }, 200],
  ])("If-Range: %s, with %j, gives %i", async (condition, own, status) => {
    const { response } = await answer(digits(own), {}, { headers: { range: "bytes=1-", "if-range": condition } });
    expect(response.status).toBe(status);
  });

  test.each([
    ["HEAD", 200],
    ["POST", 200],
    ["GET", 404],
  ])("does not apply to %s with %i", async (method, status) => {
    const { response } = await answer(digits({}, status), {}, { method, headers: { range: "bytes=1-" } });
    expect([response.status, response.headers.get("content-length")]).toEqual([status, "10"]);
  });
});

describe("contentDisposition", () => {
  test.each([
    ["a b.pdf", 'attachment; filename="a b.pdf"'],
    ["é's.pdf", `attachment; filename="e's.pdf"; filename*=UTF-8''%C3%A9%27s.pdf`],
    ['"%41', `attachment; filename="__41"; filename*=UTF-8''%22%2541`],
    ["../a\\b\r\n\u202e\ud800", 'attachment; filename=".._a_b____"'],
    ["", "attachment"],
  ])("%j", (name, header) => expect(contentDisposition(name)).toBe(header));

  test("any name gives a header of RFC 6266's grammar, from which it can be read", () => {
    const grammar = /^inline; filename="([ !#-[\]-~]*)"(?:; filename\*=UTF-8''([\w!#$&+.^`|~%-]+))?$/;
    const property = fc.property(fc.string({ unit: "grapheme", minLength: 1 }), (name) => {
      const [, plain, encoded] = grammar.exec(contentDisposition(name, "inline"))!;
      expect(encoded ? decodeURIComponent(encoded) : plain).toBe(name.replace(/[/\\]/g, "_"));
    });
    fc.assert(property, { seed: 14 });
  });

  test("is named where a header is refused", () =>
    expectRefused({ status: 204, headers: { "content-disposition": "’" } }, "Use contentDisposition()"));
});

describe("a file that is missing", () => {
  const slow: Middleware = async (_request, next) => sleep(20, await next());

  test.each(["GET", "HEAD"])("is a logged 500 for %s", async (method) => {
    const notImplemented = (): object => ({ status: 206, body: createReadStream("no-such-file") });
    const { response, errors } = await answer(undefined, { notImplemented, middleware: [slow] }, { method });
    expect([response.status, errors]).toEqual([500, [expect.stringContaining("ENOENT")]]);
  });
});

test("a stream in a multipart reply is a file", async () => {
  const body = { file: Readable.from(["a", "b"]), notes: ["c"] };
  const form = await (await answer({ status: 203, body }, { validateReplies: true })).response.formData();
  expect([await (form.get("file") as File).text(), form.get("notes")]).toEqual(["ab", "c"]);
});

test("middleware that reads on after the reply does not take a part for the whole", async () => {
  let body: AsyncIterable<Uint8Array> | undefined;
  const keep: Middleware = async (_request, next) => ((body = (await next()).body as typeof body), { status: 202 });
  await answer({ status: 206, body: Readable.from(["a", "b"]) }, { middleware: [keep] });
  await expect(body![Symbol.asyncIterator]().next()).rejects.toMatchObject({ name: "AbortError" });
});

describe("a promise that cannot be waited for is a 500, and its failure is handled", () => {
  const failing = (): Promise<never> => Promise.reject(new Error("late"));
  const changing =
    (change: () => object): Middleware =>
    async (_request, next) =>
      Object.assign(await next(), change());

  test.each([
    ["The body", { notImplemented: () => ({ status: 200, body: failing() }) }],
    ["A header", { notImplemented: () => ({ status: 200, headers: { "x-a": failing() } }) }],
    ["A header", { notImplemented: () => ({ status: 200, headers: { "set-cookie": ["a=1", failing()] } }) }],
    ["A header", { notImplemented: () => ({ status: 200, headers: failing() }) }],
    ["A header", { middleware: [() => Promise.reject(new NotFound("", { headers: { "x-a": failing() } }))] }],
    ["A test of a proxy", { proxies: trustProxies(failing as never), notImplemented: ({ url }: { url: URL }) => url }],
    ["A header", { notImplemented: () => ({ status: 200, headers: { a: failing(), b: [failing()] } }) }],
    ["The body", { notImplemented: () => ({ status: 200, body: [1, 2].map(failing) }) }],
    ["The body", { middleware: [changing(() => ({ body: failing() }))] }],
    ["A header", { middleware: [changing(() => ({ headers: { a: failing() } }))] }],
    ["What a renderer gives", { renderers: { "application/json": failing } }],
    ["A version", { versioning: { determine: failing } }],
    ["A test of an origin", { middleware: [cors({ origins: failing as never })] }],
    ["A check of the format", { formats: { "date-time": failing }, validateReplies: true }],
    ["A reply", { formatError: failing, permissions: [{ hasPermission: () => false }] }],
  ])("%s", async (what, options) => {
    const reply = { status: 200, body: { id: 1, at: "now" } };
    const { response, errors } = await answer(reply, options, { headers: { origin: "https://a.example" } });
    await sleep(0);
    expect([response.status, errors[0]]).toEqual([500, expect.stringMatching(`${what}.* cannot be a promise`)]);
  });
});

test("a stream that is returned in place of a reply is a 500, and is ended", async () => {
  const file = createReadStream("missing");
  await expectRefused(file, "A reply needs a status");
  expect([file.destroyed, file.listenerCount("error") > 0]).toEqual([true, true]);
});

test("`bytes()` may fail before it is awaited", async () => {
  const late: Middleware = async (request) => {
    const bytes = request.bytes();
    await sleep(10);
    return { status: 200, body: await bytes };
  };
  const options = { middleware: [late], limits: { bodyBytes: 1 } };
  expect((await answer(undefined, options, { method: "POST", body: "long" })).response.status).toBe(413);
});

describe.each([2 ** 32, 2 ** 32 + 1000])("a file of %s bytes, whose size `openAsBlob` may get wrong", (size) => {
  const folder = mkdtempSync(join(tmpdir(), "viewsmith-large-"));
  afterAll(() => rmSync(folder, { recursive: true }));

  test.each([{}, { method: "HEAD" }, { headers: { range: "bytes=500-" } }, { headers: { range: "bytes=5000-" } }])(
    "gets no wrong length for %j",
    async (init) => {
      // It is sparse, so it takes no room.
      writeFileSync(join(folder, "large"), "start");
      truncateSync(join(folder, "large"), size);
      const body = await openAsBlob(join(folder, "large"));
      const { response, errors } = await answer({ status: 200, body }, {}, init);
      const { "content-length": length, "accept-ranges": ranges } = Object.fromEntries(response.headers);
      expect([response.status, length, ranges, errors]).toEqual([200, undefined, "none", []]);
      if (init.method === "HEAD") return;
      const reader = response.body!.getReader();
      const { value } = await reader.read();
      expect(Buffer.from(value).toString("latin1", 0, 5)).toBe("start");
      expect(value.length).toBeGreaterThan(1000);
      await reader.cancel();
    },
  );
});
