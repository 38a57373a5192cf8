/** No input to a parser of ours may cause a 500 or reach a prototype. Inputs are mixed from each syntax's own pieces. */
import { deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import {
  accepts,
  array,
  binary,
  cookie,
  document,
  header,
  integer,
  number,
  object,
  operation,
  path,
  query,
  ref,
  string,
} from "../../cases/build.js";
import { appFrom } from "../../support/generated.js";

const NAMES = [
  "a",
  "b",
  "c",
  "f",
  "v",
  "__proto__",
  "constructor",
  "prototype",
  "toString",
  "length",
  "0",
  "1",
  "999999999999",
];
const VALUES = [
  "1",
  "-",
  "1e999",
  "9007199254740993",
  "true",
  "null",
  "é",
  "\uFEFF",
  "%",
  "%E9",
  "%00",
  "%2C",
  "+",
  " ",
];
const JSON_PIECES = [...'{}[]:,"\\', '{"a":', '{"__proto__":', '"constructor":', "\\u0000", ...VALUES];
const FORM_PIECES = [
  ..."&=[],;|.",
  "[]",
  "][",
  "%5B",
  "%5D",
  ...NAMES,
  ...NAMES.map((name) => `[${name}]`),
  ...JSON_PIECES,
];
const PART_PIECES = [
  "\r\n",
  "\r\n\r\n",
  "--",
  "\r\n--edge\r\n",
  '"',
  "; filename*=UTF-8''%E9",
  '; filename="a"',
  "\r\nContent-Type: application/json",
  "; charset=x",
  ...FORM_PIECES,
];

const mixOf = (pieces: string[]): fc.Arbitrary<string> =>
  fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 });
const keys = fc
  .array(fc.constantFrom("", ...NAMES), { maxLength: 4 })
  .map((list) => list.map((key) => `[${key}]`).join(""));
const names = fc.tuple(fc.constantFrom(...NAMES), keys).map((parts) => parts.join(""));
const values = fc.oneof(fc.constantFrom(...VALUES), mixOf(JSON_PIECES));
const fields = fc.array(fc.tuple(names, values), { maxLength: 5 });
const forms = fc.oneof(
  mixOf(FORM_PIECES),
  fields.map((pairs) => pairs.map((pair) => pair.join("=")).join("&")),
);
const documents = fc.oneof(mixOf(JSON_PIECES), fc.json({ maxDepth: 3 }));
const parts = fc.tuple(fields, fc.oneof(fc.constant(""), mixOf(PART_PIECES))).map(([pairs, noise]) => {
  const part = ([name, value]: string[]): string =>
    `--edge\r\nContent-Disposition: form-data; name="${name}"${noise}\r\n\r\n${value}\r\n`;
  return `${pairs.map(part).join("")}--edge--`;
});
const events = mixOf(["data", "data:", "id:", "retry:", "event:", ":", "\n", "\n\n", "\r", "\0", ...VALUES]);

const tree = ref("Tree");
const content = {
  schema: tree,
  encoding: { b: { explode: false }, c: { explode: true }, v: { contentType: "application/json" } },
};
const TYPES = {
  "application/json": { schema: tree },
  "application/x-www-form-urlencoded": content,
  "multipart/form-data": content,
  "text/plain": { schema: number },
  "application/jsonl": { itemSchema: tree },
  "application/json-seq": { itemSchema: tree },
  "text/event-stream": { itemSchema: object({ data: string }) },
};
const description = document(
  "3.2.0",
  {
    "/body": { post: accepts("body", TYPES) },
    "/query": {
      get: operation("query", [
        query("a", array(integer)),
        query("b", tree, { explode: false }),
        query("f", tree, { style: "deepObject" }),
        query("v", tree),
        query("c", {}),
      ]),
    },
    "/whole": {
      get: operation("whole", [
        { name: "v", in: "querystring", content: { "application/x-www-form-urlencoded": content } },
      ]),
    },
    "/path/{a}/{b}": {
      get: operation("path", [
        path("a", tree, { style: "matrix", explode: true }),
        path("b", tree, { style: "label" }),
      ]),
    },
    "/headers": {
      get: operation("headers", [
        header("a", tree, { explode: true }),
        header("b", array(number)),
        cookie("a", array(integer)),
        cookie("v", { type: "object" }),
      ]),
    },
  },
  {
    components: {
      schemas: {
        Tree: object({
          a: { anyOf: [{ ...integer, format: "int64" }, array(tree), tree] },
          b: array(number),
          c: tree,
          f: binary,
          v: array(array(string)),
          toString: { ...string, default: "x" },
        }),
      },
    },
  },
);

const prototypes = (): unknown =>
  [Object, Array, String, Function, Map].map(({ prototype }) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype)),
  );
const before = prototypes();
const logged: unknown[] = [];
let app: Awaited<ReturnType<typeof appFrom>>;

function expectOrdinary(value: unknown): void {
  if (typeof value !== "object" || value === null || value instanceof File) return;
  const prototype = Object.getPrototypeOf(value);
  if (![null, Object.prototype, Array.prototype].includes(prototype)) throw new Error("A prototype was replaced.");
  Object.values(value).forEach(expectOrdinary);
}

beforeAll(async () => {
  const notImplemented = async ({
    params,
    query,
    headers,
    cookies,
    body,
  }: Record<string, unknown>): Promise<object> => {
    expectOrdinary([params, query, headers, cookies]);
    if (Symbol.asyncIterator in Object(body))
      for await (const item of body as AsyncIterable<unknown>) expectOrdinary(item);
    else expectOrdinary(body);
    return { status: 204 };
  };
  const logger = { error: (details: unknown) => logged.push(details) };
  app = await appFrom(description, { notImplemented, logger }, { int64: "bigint" });
});

/** Both outcomes must occur, or the inputs would not reach the parser's depths. */
async function expectSafe(requests: fc.Arbitrary<[target: string, init?: RequestInit]>): Promise<void> {
  const statuses = new Set<number>();
  const property = fc.asyncProperty(requests, async ([target, init]) => {
    const { status } = await app.fetch(new Request(`http://localhost${target}`, init));
    statuses.add(status);
    expect(logged.splice(0)).toEqual([]);
    expect(status).toBeLessThan(500);
  });
  await fc.assert(property, { seed: 9110, numRuns: 100 });
  expect(prototypes()).toEqual(before);
  expect([...statuses]).toEqual(expect.arrayContaining([204, 400]));
}

/** The bytes as they are, with one changed, or with some cut off or added. */
function damaged(whole: fc.Arbitrary<Uint8Array>): fc.Arbitrary<Uint8Array> {
  return fc.tuple(whole, fc.nat(), fc.uint8Array({ minLength: 1 }), fc.nat(5)).map(([bytes, place, noise, how]) => {
    const at = place % (bytes.length + 1);
    if (how === 0) return bytes.subarray(0, at);
    if (how === 1) return Buffer.concat([bytes, noise]);
    return how === 2 ? bytes.map((byte, index) => (index === at ? noise[0]! : byte)) : bytes;
  });
}

const post = (body: Uint8Array, headers: Record<string, string>): [string, RequestInit] => [
  "/body",
  { method: "POST", headers, body },
];

test.each([
  ["application/json", documents],
  ["application/x-www-form-urlencoded", forms],
  ["application/x-www-form-urlencoded; charset=shift_jis", forms],
  ["multipart/form-data; boundary=edge", parts],
  ["text/plain", values],
  ["application/jsonl", fc.array(documents, { maxLength: 2 }).map((items) => `{}\n${items.join("\n")}`)],
  ["application/json-seq", fc.array(documents, { maxLength: 2 }).map((items) => `\x1e{}\n\x1e${items.join("\n\x1e")}`)],
  ["text/event-stream", events],
])("a body of type %s", async (type, texts) => {
  await expectSafe(damaged(texts.map((text) => Buffer.from(text))).map((body) => post(body, { "content-type": type })));
});

test.each([
  ["gzip", gzipSync],
  ["deflate", deflateSync],
])("a body packed with %s", async (coding, pack) => {
  const headers = { "content-type": "application/json", "content-encoding": coding };
  await expectSafe(damaged(documents.map((text) => pack(`{"x":${text}}`))).map((body) => post(body, headers)));
});

test.each(["/query", "/whole"])("the query of %s", async (target) => {
  await expectSafe(forms.map((text) => [`${target}?${text}`]));
});

test("a path", async () => {
  const segments = fc.tuple(forms, fc.oneof(fc.constant("x,1"), mixOf(FORM_PIECES)));
  await expectSafe(segments.map(([a, b]) => [`/path/;${a.replaceAll("&", ";")}/.${b}`]));
});

test("headers and cookies", async () => {
  const latin1 = forms.map((text) => text.replace(/[^ -\xff]/g, ""));
  await expectSafe(
    fc
      .tuple(fc.constantFrom("a", "b", "cookie"), latin1)
      .map(([name, text]) => ["/headers", { headers: { [name]: text } }]),
  );
});
