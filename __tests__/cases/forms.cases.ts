import {
  accepts,
  array,
  binary,
  document,
  form,
  integer,
  multipart,
  object,
  string,
  type Suite,
  typed,
} from "./build.js";

const refused = (...errors: string[]): { status: number; errors: string[] } => ({ status: 400, errors });
const FORM = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data; boundary=edge";
const point = object({ x: integer, y: integer });
const named = (name: string): string => `--edge\r\nContent-Disposition: form-data; name="${name}"\r\n`;

export const formsAndUploads: Suite[] = [
  {
    name: "form encodings",
    document: document("3.1.0", {
      "/form": {
        post: accepts("form", {
          [FORM]: {
            schema: object({
              name: string,
              at: point,
              rows: array(point),
              ids: array(integer),
              flat: point,
              json: array(string),
              "tags[]": array(string),
              id: { ...integer, readOnly: true },
              size: { ...integer, default: 1 },
            }),
            encoding: {
              ids: { style: "pipeDelimited", explode: false },
              flat: { style: "form", explode: true },
              json: { contentType: "application/json" },
            },
          },
        }),
      },
      "/any": { post: accepts("any", { [FORM]: {} }) },
      "/either": {
        post: accepts("either", {
          [FORM]: {
            schema: {
              oneOf: [object({ kind: { const: "a" }, v: integer }), object({ kind: { const: "b" }, v: string })],
            },
          },
        }),
      },
    }),
    cases: [
      ["an object is JSON by default", "POST /form", form("at=%7B%22x%22:1%7D"), { body: { at: { x: 1 }, size: 1 } }],
      ["and is never coerced", "POST /form", form('at={"x":"1"}'), refused("body /at/x")],
      [
        "brackets need no encoding",
        "POST /form",
        form("at[x]=1&rows[0][y]=2"),
        { body: { at: { x: 1 }, rows: [{ y: 2 }], size: 1 } },
      ],
      [
        "each item as JSON",
        "POST /form",
        form('rows={"x":1}&rows={"x":2}&json="a"'),
        { body: { rows: [{ x: 1 }, { x: 2 }], json: ["a"], size: 1 } },
      ],
      [
        "the whole list as JSON",
        "POST /form",
        form('rows=[{"x":1}]&json=["a","b"]'),
        { body: { rows: [{ x: 1 }], json: ["a", "b"], size: 1 } },
      ],
      ["styles", "POST /form", form("ids=1|2&x=3&y=4"), { body: { ids: [1, 2], flat: { x: 3, y: 4 }, size: 1 } }],
      ["a declared name with brackets", "POST /form", form("tags[]=a"), { body: { "tags[]": ["a"], size: 1 } }],
      ["readOnly is dropped", "POST /form", form("id=9"), { body: { size: 1 } }],
      ["a scalar given twice", "POST /form", form("name=a&name=b"), refused("body /name")],
      ["a broken name", "POST /form", form("%zz=1"), refused("body /%zz")],
      [
        "a stated charset",
        "POST /form",
        typed(`${FORM}; charset=ISO-8859-1`, "name=caf%E9"),
        { body: { name: "café", size: 1 } },
      ],
      [
        "no schema",
        "POST /any",
        form("a=1&b=2&b=3&constructor[prototype]=4"),
        { body: { a: "1", b: ["2", "3"], constructor: { prototype: "4" } } },
      ],
      ["too many fields", "POST /any", form("a=1&".repeat(1001)), refused("body ")],
      ["the branch decides the type", "POST /either", form("kind=b&v=1"), { body: { kind: "b", v: "1" } }],
    ],
  },
  {
    name: "uploads",
    appOptions: { limits: { bodyBytes: 100, uploadBytes: 2000, fields: 5 } },
    document: document("3.1.0", {
      "/upload": {
        post: accepts("upload", {
          "multipart/form-data": {
            schema: object({
              file: binary,
              photo: { type: "string", contentMediaType: "image/png" },
              name: string,
              at: point,
              rows: array(point),
              ids: array(integer),
            }),
            encoding: { photo: { contentType: "image/png, image/jpeg" } },
          },
        }),
      },
    }),
    cases: [
      [
        "a file with no name or type",
        "POST /upload",
        multipart(["file", "abc"]),
        { body: { file: { name: "file", type: "application/octet-stream", size: 3 } } },
      ],
      [
        "an empty file",
        "POST /upload",
        multipart(["file", "", { filename: "a%22b" }]),
        { body: { file: { name: 'a"b', type: "application/octet-stream", size: 0 } } },
      ],
      ["a file input left empty", "POST /upload", multipart(["file", "", { filename: "" }]), { body: {} }],
      ["two files for one", "POST /upload", multipart(["file", "a"], ["file", "b"]), refused("body /file")],
      [
        "an accepted type",
        "POST /upload",
        multipart(["photo", "x", { filename: "a", type: "image/jpeg" }]),
        { body: { photo: { name: "a", type: "image/jpeg", size: 1 } } },
      ],
      [
        "another type",
        "POST /upload",
        multipart(["photo", "x", { filename: "a", type: "text/html" }]),
        refused("body /photo"),
      ],
      [
        "undeclared parts",
        "POST /upload",
        multipart(["a", "1"], ["b", "x", { filename: "b", type: "text/plain" }]),
        { body: { a: "1", b: { name: "b", type: "text/plain", size: 1 } } },
      ],
      [
        "text has no escapes",
        "POST /upload",
        multipart(["name", " a+%20\r\n--edg"]),
        { body: { name: " a+%20\r\n--edg" } },
      ],
      [
        "JSON without its type, and as a Blob",
        "POST /upload",
        multipart(["at", '{"x":1}'], ["rows", '[{"y":2}]', { filename: "blob", type: "application/json" }]),
        { body: { at: { x: 1 }, rows: [{ y: 2 }] } },
      ],
      [
        "names with brackets",
        "POST /upload",
        multipart(["at[x]", "1"], ["ids[]", "2"]),
        { body: { at: { x: 1 }, ids: [2] } },
      ],
      [
        "a part's charset",
        "POST /upload",
        typed(
          MULTIPART,
          Buffer.from(`${named("name")}Content-Type: text/plain; charset=latin1\r\n\r\n\xE9\r\n--edge--`, "latin1"),
        ),
        { body: { name: "é" } },
      ],
      [
        "a part that is not UTF-8",
        "POST /upload",
        typed(MULTIPART, Buffer.from(`${named("name")}\r\n\xE9\r\n--edge--`, "latin1")),
        refused("body /name"),
      ],
      [
        "a preamble and an epilogue",
        "POST /upload",
        typed(MULTIPART, `hello\r\n${named("name")}\r\na\r\n--edge--\r\ngood bye`),
        { body: { name: "a" } },
      ],
      ["cut after a delimiter", "POST /upload", typed(MULTIPART, `${named("name")}\r\na\r\n--edge`), refused("body ")],
      [
        "headers that never end",
        "POST /upload",
        typed(MULTIPART, `${named("a")}\r\na\r\n${named("b")}${named("c")}\r\nc\r\n--edge--`),
        refused("body "),
      ],
      ["no boundary", "POST /upload", typed("multipart/form-data", "x"), refused("body ")],
      [
        "a file may pass the limit of a form",
        "POST /upload",
        multipart(["file", "x".repeat(1000)]),
        { operationId: "upload" },
      ],
      ["text may not", "POST /upload", multipart(["name", "x".repeat(60)], ["a", "x".repeat(60)]), { status: 413 }],
      ["past the upload limit", "POST /upload", multipart(["file", "x".repeat(2000)]), { status: 413 }],
      ["too many parts", "POST /upload", multipart(...Array(6).fill(["ids", "1"])), refused("body ")],
    ],
  },
];
