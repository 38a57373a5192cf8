import { deflateSync, gzipSync } from "node:zlib";
import {
  accepts,
  acceptsJson,
  binary,
  type CaseRequest,
  document,
  integer,
  object,
  rawJson,
  string,
  type Suite,
  typed,
} from "./build.js";

const refused = (...errors: string[]): { status: number; errors: string[] } => ({ status: 400, errors });
const packed = (coding: string, body: Uint8Array, type = "application/json"): CaseRequest => ({
  headers: { "content-type": type, "content-encoding": coding },
  body,
});
const item = { itemSchema: object({ n: integer, size: { ...integer, default: 1 } }) };
const lines = (body: string | Uint8Array): CaseRequest => typed("application/jsonl", body);
const events = (body: string): CaseRequest => typed("text/event-stream", body);
const BINARY = "application/octet-stream";

export const streams: Suite[] = [
  {
    name: "exact JSON, codings and media types",
    document: document("3.1.0", {
      "/any": { post: acceptsJson("any", {}) },
      "/dotnet": { post: accepts("dotnet", { "application/*+json": { schema: integer } }) },
      "/number": { post: accepts("number", { "text/plain": { schema: integer } }) },
      "/xml": { post: accepts("xml", { "application/xml": { schema: object({ a: integer }) } }) },
    }),
    cases: [
      [
        "an untyped integer that would be rounded",
        "POST /any",
        rawJson('{"a/b":[1,-9007199254740993],"s":"9007199254740993"}'),
        refused("body /a~1b/1"),
      ],
      ["2^53 is exact", "POST /any", rawJson("9007199254740992"), { body: 2 ** 53 }],
      [
        "large floating-point numbers",
        "POST /any",
        rawJson('["\\\\",1e300,"\\"1",6.02E+23]'),
        { body: ["\\", 1e300, '"1', 6.02e23] },
      ],
      ["a number that overflows", "POST /any", rawJson('{"a":1e999}'), refused("body /a")],
      ["null is a body", "POST /any", rawJson("null"), { body: null }],
      ["as deep as the limit", "POST /any", rawJson("[".repeat(128) + "]".repeat(128)), { operationId: "any" }],
      ["one level more", "POST /any", rawJson('{"a":'.repeat(129) + "1" + "}".repeat(129)), refused("body ")],
      ["deflate", "POST /any", packed("deflate", deflateSync("[1]")), { body: [1] }],
      [
        "gzip in many slices",
        "POST /any",
        packed("GZIP", gzipSync(`"${"x".repeat(100_000)}"`, { level: 0 })),
        { body: "x".repeat(100_000) },
      ],
      ["identity", "POST /any", packed("identity", Buffer.from("1")), { body: 1 }],
      ["gzip that is cut short", "POST /any", packed("gzip", gzipSync("[1]").subarray(0, -4)), { status: 400 }],
      ["not gzip at all", "POST /any", packed("gzip", Buffer.from("[1]")), { status: 400 }],
      [
        "an unknown coding",
        "POST /any",
        packed("br", Buffer.from("1")),
        { status: 415, replyHeaders: { "accept-encoding": "gzip, deflate" } },
      ],
      ["no Content-Type", "POST /any", { body: "1" }, { status: 415, replyHeaders: { accept: "application/json" } }],
      ["a range with a suffix", "POST /dotnet", typed("application/vnd.a+json", "1"), { body: 1 }],
      ["text as a number", "POST /number", typed("text/plain", "12"), { body: 12 }],
      ["text that is none", "POST /number", typed("text/plain", "12 apples"), refused("body ")],
      ["an unknown charset", "POST /number", typed("text/plain; charset=klingon", "12"), { status: 415 }],
      [
        "XML is text",
        "POST /xml",
        typed('application/xml; charset="utf-16le"', Buffer.from("<é/>", "utf16le")),
        { body: "<é/>" },
      ],
    ],
  },
  {
    name: "streams",
    appOptions: { limits: { bodyBytes: 40, uploadBytes: 200 } },
    document: document("3.2.0", {
      "/items": { post: accepts("items", { "application/jsonl": item, "application/json-seq": item }) },
      "/events": {
        post: accepts("events", { "text/event-stream": { itemSchema: object({ data: { ...string, maxLength: 5 } }) } }),
      },
      "/file": { put: accepts("file", { [BINARY]: { schema: binary } }) },
    }),
    cases: [
      [
        "CRLF, blank lines and no last line end",
        "POST /items",
        lines('{"n":1}\r\n\r\n{"n":2}'),
        {
          body: [
            { n: 1, size: 1 },
            { n: 2, size: 1 },
          ],
        },
      ],
      [
        "a sequence",
        "POST /items",
        typed("application/json-seq", '\x1e{\n"n":1}\n\x1e{}\n'),
        { body: [{ n: 1, size: 1 }, { size: 1 }] },
      ],
      ["a line that is no JSON", "POST /items", lines("{}\n{\n"), refused("body /1")],
      ["a line that is not UTF-8", "POST /items", lines(Buffer.from('"\xE9"', "latin1")), refused("body /0")],
      ["an item past the limit", "POST /items", lines(`{}\n{"a":"${"x".repeat(40)}"}`), { status: 413 }],
      ["the stream as a whole has no limit", "POST /items", lines("{}\n".repeat(100)), { operationId: "items" }],
      [
        "unless it is packed",
        "POST /items",
        packed("gzip", gzipSync("{}\n".repeat(100)), "application/jsonl"),
        { status: 413 },
      ],
      [
        "events with each line end",
        "POST /events",
        events(": hi\r\nevent: a\rid:1\nretry: 5\ndata: x\r\ndata\r\n\r\n\ndata:  y\n\n"),
        { body: [{ event: "a", id: "1", retry: 5, data: "x\n" }, { data: " y" }] },
      ],
      ["an event is checked", "POST /events", events("data: a\n\ndata: too long\n\n"), refused("body /1/data")],
      ["an event with no end", "POST /events", events("data: a"), refused("body ")],
      ["an event past the limit", "POST /events", events("data: a\n".repeat(10)), { status: 413 }],
      ["bytes", "PUT /file", typed(BINARY, new Uint8Array(200)), { body: { type: BINARY, size: 200 } }],
      ["bytes past the limit", "PUT /file", typed(BINARY, new Uint8Array(201)), { status: 413 }],
      [
        "the same without a length",
        "PUT /file",
        { headers: { "transfer-encoding": "chunked" }, body: new Uint8Array(201) },
        { status: 413 },
      ],
      [
        "packed bytes",
        "PUT /file",
        packed("gzip", gzipSync(new Uint8Array(150)), BINARY),
        { body: { type: BINARY, size: 150 } },
      ],
      [
        "past the limit once unpacked",
        "PUT /file",
        packed("gzip", gzipSync(new Uint8Array(201)), BINARY),
        { status: 413 },
      ],
    ],
  },
];
