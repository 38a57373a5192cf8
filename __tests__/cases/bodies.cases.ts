import { gzipSync } from "node:zlib";
import {
  accepts,
  acceptsJson,
  array,
  binary,
  boolean,
  type CaseRequest,
  document,
  form,
  integer,
  multipart,
  object,
  rawJson,
  string,
  typed,
  type Suite,
} from "./build.js";

const note = object({ text: string, rank: integer }, { required: ["text"] });
const gzipped = (text: string): CaseRequest => ({
  headers: { "content-type": "application/json", "content-encoding": "gzip" },
  body: gzipSync(text),
});
const profile = object(
  { name: string, age: integer, admin: boolean, tags: array(string), home: object({ zip: string }) },
  { required: ["name"] },
);

export const bodies: Suite[] = [
  {
    name: "JSON",
    document: document("3.0.3", {
      "/notes": {
        post: acceptsJson("add", note),
        patch: accepts("merge", { "application/merge-patch+json": { schema: object({ rank: integer }) } }),
      },
      "/optional": { post: acceptsJson("optional", note, false) },
      "/anything": { post: acceptsJson("anything", {}) },
      "/count": { post: acceptsJson("count", integer) },
    }),
    cases: [
      [
        "valid",
        "POST /notes",
        { json: { text: "é😀", rank: 1, extra: true } },
        { body: { text: "é😀", rank: 1, extra: true } },
      ],
      [
        "text is not a number",
        "POST /notes",
        { json: { text: "a", rank: "3" } },
        { status: 400, errors: ["body /rank"] },
      ],
      ["null is not zero", "POST /notes", { json: { text: "a", rank: null } }, { status: 400 }],
      [
        "a missing property is named",
        "POST /notes",
        { json: { rank: 1.5 } },
        { status: 400, errors: ["body /text", "body /rank"] },
      ],
      ["a bare value", "POST /count", { json: 0 }, { body: 0 }],
      ["broken JSON", "POST /notes", rawJson('{"text":'), { status: 400 }],
      ["no body where one is required", "POST /notes", rawJson(""), { status: 400 }],
      ["no body where it is optional", "POST /optional", {}, { operationId: "optional" }],
      ["the same with a Content-Type", "POST /optional", rawJson(""), { body: undefined }],
      ["an optional body is still checked", "POST /optional", { json: {} }, { status: 400 }],
      [
        "a charset and capitals",
        "POST /notes",
        typed("Application/JSON; charset=UTF-8", '{"text":"a"}'),
        { body: { text: "a" } },
      ],
      ["a byte-order mark", "POST /notes", rawJson('\uFEFF{"text":"a"}'), { body: { text: "a" } }],
      [
        "bytes that are not UTF-8",
        "POST /notes",
        rawJson(Buffer.from('{"text":"caf\xE9"}', "latin1")),
        { status: 400 },
      ],
      ["an undeclared media type", "POST /notes", typed("text/plain", '{"text":"a"}'), { status: 415 }],
      ["a +json type", "PATCH /notes", typed("application/merge-patch+json", '{"rank":2}'), { body: { rank: 2 } }],
      [
        "a +json type is checked",
        "PATCH /notes",
        typed("application/merge-patch+json", '{"rank":"x"}'),
        { status: 400 },
      ],
      [
        "415 on PATCH names the types",
        "PATCH /notes",
        typed("text/plain", "x"),
        { status: 415, replyHeaders: { "accept-patch": "application/merge-patch+json" } },
      ],
      [
        "chunked",
        "POST /notes",
        { headers: { "content-type": "application/json", "transfer-encoding": "chunked" }, body: '{"text":"a"}' },
        { body: { text: "a" } },
      ],
      ["gzip", "POST /notes", gzipped('{"text":"a"}'), { body: { text: "a" } }],
      [
        "an integer that would be rounded",
        "POST /notes",
        rawJson('{"text":"a","rank":9007199254740993}'),
        { status: 400, errors: ["body /rank"] },
      ],
      [
        "an unacceptable reply type",
        "POST /notes",
        { json: { text: "a" }, headers: { accept: "image/png" } },
        { status: 406 },
      ],
      [
        "a browser's Accept",
        "POST /notes",
        { json: { text: "a" }, headers: { accept: "text/html,application/xml;q=0.9,*/*;q=0.8" } },
        { operationId: "add" },
      ],
      ["nested past the limit", "POST /anything", rawJson("[".repeat(20000) + "]".repeat(20000)), { status: 400 }],
      [
        "larger than the limit once unpacked",
        "POST /notes",
        gzipped(`{"text":"${"x".repeat(20e6)}"}`),
        { status: 413 },
      ],
      ["larger than the limit", "POST /notes", rawJson(`{"text":"${"x".repeat(1.1e6)}"}`), { status: 413 }],
      ["the server still answers", "POST /notes", { json: { text: "a" } }, { operationId: "add" }],
    ],
  },
  {
    name: "forms and text",
    document: document("3.0.3", {
      "/form": {
        post: accepts("form", {
          "application/x-www-form-urlencoded": {
            schema: profile,
            encoding: { home: { style: "deepObject", explode: true } },
          },
        }),
      },
      "/text": {
        post: accepts("text", { "text/*": { schema: { ...string, maxLength: 5 } }, "text/csv": { schema: string } }),
      },
    }),
    cases: [
      [
        "typed fields",
        "POST /form",
        form("name=A+B&age=30&admin=false&tags=x"),
        { body: { name: "A B", age: 30, admin: false, tags: ["x"] } },
      ],
      [
        "an encoded object",
        "POST /form",
        form("name=A&home%5Bzip%5D=01234"),
        { body: { name: "A", home: { zip: "01234" } } },
      ],
      ["a bad field", "POST /form", form("name=A&age=old"), { status: 400, errors: ["body /age"] }],
      ["a wildcard type", "POST /text", typed("text/plain", "hello"), { body: "hello" }],
      ["text is checked", "POST /text", typed("text/plain", "too long"), { status: 400 }],
      ["the most specific type wins", "POST /text", typed("text/csv", "a,b,c,d,e"), { body: "a,b,c,d,e" }],
      [
        "another charset",
        "POST /text",
        typed("text/plain; charset=iso-8859-1", Buffer.from("caf\xE9", "latin1")),
        { body: "café" },
      ],
    ],
  },
  {
    name: "multipart",
    document: document("3.0.3", {
      "/upload": {
        post: accepts("upload", {
          "multipart/form-data": {
            schema: object(
              { files: array(binary), pages: integer, meta: object({ a: integer }) },
              { required: ["files"] },
            ),
          },
        }),
      },
      "/fields": { post: accepts("fields", { "multipart/form-data": { schema: profile } }) },
    }),
    cases: [
      [
        "typed fields",
        "POST /fields",
        multipart(["name", "A"], ["age", "30"], ["tags", "x"], ["tags", "y"]),
        { body: { name: "A", age: 30, tags: ["x", "y"] } },
      ],
      [
        "a JSON part",
        "POST /fields",
        multipart(["name", "A"], ["home", '{"zip":"1"}', { type: "application/json" }]),
        { body: { name: "A", home: { zip: "1" } } },
      ],
      [
        "one file is a list of one",
        "POST /upload",
        multipart(["files", "hello", { filename: "résumé.txt", type: "text/plain" }]),
        { body: { files: [{ name: "résumé.txt", type: "text/plain", size: 5 }] } },
      ],
      ["a missing file", "POST /upload", multipart(["pages", "2"]), { status: 400, errors: ["body /files"] }],
      [
        "a bad JSON part",
        "POST /upload",
        multipart(["files", "x", { filename: "a" }], ["meta", '{"a":"x"}', { type: "application/json" }]),
        { status: 400, errors: ["body /meta/a"] },
      ],
      [
        "cut short",
        "POST /fields",
        typed("multipart/form-data; boundary=edge", '--edge\r\nContent-Disposition: form-data; name="name"\r\n\r\nA'),
        { status: 400 },
      ],
    ],
  },
];
