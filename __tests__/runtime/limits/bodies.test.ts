import { gzipSync } from "node:zlib";
import { createListener } from "@viewsmith/runtime/node";
import { accepts, array, document, object, operation, string } from "../../cases/build.js";
import { appFrom, generateFiles } from "../../support/generated.js";

const FORM = "application/x-www-form-urlencoded";
const fields = {
  schema: object({ text: string, list: array(string), 表: string }),
  encoding: { list: { explode: false } },
};
const content = {
  [FORM]: fields,
  "multipart/form-data": fields,
  "application/jsonl": { itemSchema: {} },
  "application/json-seq": { itemSchema: {} },
  "text/event-stream": { itemSchema: {} },
};
let app;
let received;

beforeAll(async () => {
  async function notImplemented({ body }) {
    received = body;
    if (Symbol.asyncIterator in body) received = 0;
    if (received === 0) for await (const _ of body) received++;
    return { status: 204 };
  }
  const limits = { uploadBytes: 1_000_000, fields: 10 };
  app = await appFrom(document("3.2.0", { "/": { post: accepts("add", content) } }), { notImplemented, limits });
});

async function post(type, body, headers = {}) {
  const init = { method: "POST", headers: { "content-type": type, ...headers }, body };
  const response = await app.fetch(new Request("http://localhost/", init));
  return response.ok ? received : `${response.status} ${await response.text()}`;
}

test.each([
  ["Big5", "text=%A4A", { text: "乙" }],
  ["Big5", "text=%B3%5C%A5%5C+a%2B", { text: "許功 a+" }],
  ["Shift_JIS", "text=%B1%83A%83%5B%83%7C%2541", { text: "ｱアゼポ%41" }],
  ["Shift_JIS", "list=%83A%2C%26,%83C", { list: ["ア,&", "イ"] }],
  ["GBK", "text=%81%40%D6%D0", { text: "丂中" }],
  ["gb18030", "text=%949%FC6", { text: "😀" }],
  ["EUC-KR", "%74ext=%C7%D1", { text: "한" }],
  ["windows-1252", "text=%80%3D\xE9", { text: "€=é" }],
  ["Big5", "text=%A4&list=a", expect.stringMatching(/^400 .*must be valid BIG5/)],
  ["latin1", "text=%4%31", expect.stringMatching(/^400 .*percent-encoded/)],
  ["ISO-2022-JP", "text=%1B%24B%24%22%1B%28B", expect.stringMatching(/^415 .*Send UTF-8/)],
])("a form in %s: %s", async (charset, text, wanted) => {
  expect(await post(`${FORM}; charset=${charset}`, Buffer.from(text, "latin1"))).toEqual(wanted);
});

test.each([
  ["EUC-KR", "%8Cc", "똠"],
  ["Big5", "%9D%EF", "嘅"],
])("a character of %s that Node.js may lack is read or refused, and never misread", async (charset, text, wanted) => {
  const result = await post(`${FORM}; charset=${charset}`, `text=${text}`);
  expect(result.text ?? result).toMatch(new RegExp(`^(${wanted}$|400 .*must be valid)`));
});

test.each([
  ["Shift_JIS", "\x95\\", "", "\x83\\", { 表: "ソ" }],
  ["Shift_JIS", "text", "; charset=windows-1252", "\x80", { text: "€" }],
  ["Shift_JIS", "text", "; charset=utf-8", "\x83\\", expect.stringMatching(/^400 .*in its charset/)],
  ["Shift_JIS", "text", "", "\x83", expect.stringMatching(/^400 .*in its charset/)],
  ["ISO-8859-1", "text", "", "\xE9", { text: "é" }],
  ["ISO-8859-1", "text", "", "\xC3\xA9", { text: "é" }],
  ["unknown", "text", "", "a", { text: "a" }],
  ["unknown", "text", "", "\xE9", expect.stringMatching(/^415 /)],
])("a multipart form in %s: %j%s with %j", async (charset, name, label, text, wanted) => {
  const head = `Content-Disposition: form-data; name="${name}"\r\nContent-Type: text/plain${label}`;
  const body = Buffer.from(`--e\r\n${head}\r\n\r\n${text}\r\n--e--`, "latin1");
  expect(await post(`multipart/form-data; boundary=e; charset=${charset}`, body)).toEqual(wanted);
});

describe("a compressed stream", () => {
  const gzipped = (type, text) => post(type, gzipSync(text), { "content-encoding": "gzip" });

  test.each([
    ["text/event-stream", ":\n"],
    ["text/event-stream", "\r"],
    ["text/event-stream", "data\n"],
    ["application/jsonl", " \n"],
    ["application/jsonl", "1\n"],
    ["application/json-seq", "\x1e"],
  ])("of type %s is refused for very many lines of %j", async (type, line) => {
    expect(await gzipped(type, line.repeat(100_000))).toMatch(/^413 .*limit of 2\d{4} lines/);
  });

  test("may have more lines where they differ", async () => {
    const events = Array.from({ length: 30_000 }, (_, index) => `event: tick\r\ndata: ${index}\r\n\r\n`);
    expect(await gzipped("text/event-stream", events.join(""))).toBe(30_000);
  });
});

test("the headers of all parts together are limited", async () => {
  const part = `--e\r\nContent-Disposition: form-data; name="${"%22".repeat(5000)}"\r\n\r\nx\r\n`;
  expect(await post("multipart/form-data; boundary=e", `${part.repeat(5)}--e--`)).toMatch(
    /^413 .*headers of the parts/,
  );
});

test("a method that Node does not pass on gets a warning when generating, and when serving", async () => {
  const additionalOperations = { BREW: operation("brew"), CONNECT: operation("tunnel"), COPY: operation("copy") };
  const description = document("3.2.0", { "/pot": { additionalOperations } });
  const { diagnostics } = await generateFiles(description);
  expect(diagnostics.map(({ code, message }) => `${code} ${message.split(" ")[0]}`)).toEqual([
    "unknown-method BREW",
    "unknown-method CONNECT",
  ]);
  const warn = jest.spyOn(process, "emitWarning").mockImplementation(() => {});
  createListener(app);
  createListener(await appFrom(description));
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/: BREW \/pot, CONNECT \/pot$/), expect.anything()]]);
  warn.mockRestore();
});
