import fc from "fast-check";
import { checkValue, parseJson } from "../../../runtime/src/wire/bodies/json.js";
import { readBody } from "../../../runtime/src/wire/bodies/read-body.js";
import type { Incoming } from "../../../runtime/src/http/incoming.js";
import { Conflict } from "../../../runtime/src/entries/index.js";
import { DEFAULT_LIMITS } from "../../../runtime/src/http/limits.js";
import { stringifyJson } from "../../../runtime/src/wire/replies/json-text.js";
import type { WireSettings } from "../../../runtime/src/wire/settings.js";
import { accepts, array, binary, document, integer, object, string } from "../../cases/build.js";
import { type Exports, loadGenerated } from "../../support/generated.js";

const FORM = "application/x-www-form-urlencoded";
const note = {
  schema: object({ rank: integer, tags: array(string), at: object({ x: integer }), size: { ...integer, default: 1 } }),
};
const description = document("3.2.0", {
  "/all": {
    post: accepts("post", {
      "application/json": note,
      [FORM]: note,
      "application/xml": note,
      "text/plain": { schema: string },
      "multipart/form-data": { schema: object({ file: binary }) },
      "application/octet-stream": { schema: binary },
      "application/jsonl": { itemSchema: string },
      "text/event-stream": { itemSchema: object({ data: string }) },
    }),
  },
});
let operation: Exports;
beforeAll(async () => {
  operation = (await (await loadGenerated(description))("routes").routes["/all"].load()).operations.post;
});

/** Reads a body as a host would hand it over. */
async function read(type: string, given: Partial<Incoming>, more?: Partial<WireSettings>): Promise<Exports> {
  const incoming = {
    hasBody: () => true,
    header: (name: string) => (name === "content-type" ? type : undefined),
    ...given,
  };
  const settings = { limits: DEFAULT_LIMITS, requestValidation: { direction: "request", maxFaults: 50 }, ...more };
  const into = { body: undefined, mediaType: undefined };
  await readBody(operation, incoming as Incoming, settings as WireSettings, into);
  return into.body;
}

const sent = (text: string): Partial<Incoming> => ({ bytes: () => Buffer.from(text) });
const faultAt = (pointer: string): object => ({ status: 400, errors: [{ in: "body", pointer }] });

describe("exact JSON", () => {
  test("gives a bigint only for an integer literal beyond the safe range", () => {
    const text =
      '[9007199254740991, 9007199254740992, -9007199254740993, 1e20, 9007199254740993.0, "9007199254740993"]';
    const value = [2 ** 53 - 1, 9007199254740992n, -9007199254740993n, 1e20, 2 ** 53, "9007199254740993"];
    expect(parseJson(text, DEFAULT_LIMITS, true)).toEqual({ value, faults: undefined });
  });

  test("takes the digits of the last of two equal names", () => {
    const { value } = parseJson('{"a":[1e30],"a":{"__proto__":9007199254740993}}', DEFAULT_LIMITS, true);
    expect(Object.entries((value as Exports).a)).toEqual([["__proto__", 9007199254740993n]]);
  });

  test("reads back what a reply wrote", () => {
    const large = fc
      .tuple(fc.bigInt(2n ** 53n, 2n ** 80n), fc.constantFrom(1n, -1n))
      .map(([size, sign]) => size * sign);
    const text = fc.string({ unit: fc.constantFrom(...'"\\1e-.\n') });
    const values = fc.array(fc.oneof(large, text, fc.integer(), fc.dictionary(text, large, { noNullPrototype: true })));
    const property = fc.property(values, (value) => {
      expect(parseJson(stringifyJson(value), DEFAULT_LIMITS, true)).toEqual({ value, faults: undefined });
    });
    fc.assert(property, { seed: 8259, numRuns: 100 });
  });

  test("a value that contains itself is too deep", () => {
    const loop: unknown[] = [];
    loop.push(loop, loop);
    expect(checkValue(loop, DEFAULT_LIMITS).faults).toEqual([{ pointer: "", message: expect.stringContaining("128") }]);
  });
});

describe("a parser of the user's", () => {
  const parsers = (parse: (bytes: Uint8Array, type: string) => unknown): Partial<WireSettings> => ({
    parsers: { "application/*": () => null, "application/xml": parse },
  });

  test("gets the bytes and the Content-Type, and its result gets its defaults", async () => {
    const parse = async (bytes: Uint8Array, type: string): Promise<object> => ({ rank: bytes.length, tags: [type] });
    const body = await read("application/XML; v=1", sent("<a/>"), parsers(parse));
    expect(body).toEqual({ rank: 4, tags: ["application/XML; v=1"], size: 1 });
  });

  test("has its result validated", async () => {
    await expect(
      read(
        "application/xml",
        sent("<a/>"),
        parsers(() => ({ rank: "1" })),
      ),
    ).rejects.toMatchObject(faultAt("/rank"));
  });

  test("fails as a 400 that hides its message, unless it throws an HTTP error", async () => {
    const failing = (error: Error): Promise<unknown> =>
      read(
        "application/xml",
        sent("<"),
        parsers(() => Promise.reject(error)),
      );
    await expect(failing(new Error("secret"))).rejects.toMatchObject({
      status: 400,
      detail: expect.not.stringContaining("secret"),
    });
    await expect(failing(new Conflict())).rejects.toMatchObject({ status: 409 });
  });
});

describe("a body that the host has parsed", () => {
  const parsed = (type: string, value: unknown): Promise<Exports> => read(type, { parsed: { value, size: () => 0 } });

  test("JSON is validated, and an integer that may have been rounded is refused", async () => {
    expect(await parsed("application/json", { rank: 1, other: 1e300 })).toEqual({ rank: 1, other: 1e300, size: 1 });
    await expect(parsed("application/json", { rank: "1" })).rejects.toMatchObject(faultAt("/rank"));
    await expect(parsed("application/json", { other: 2 ** 53 })).rejects.toMatchObject(faultAt("/other"));
    await expect(parsed("application/json", { other: Infinity })).rejects.toMatchObject(faultAt("/other"));
  });

  test.each([
    ["nested", { rank: "1", tags: ["a+%20"], at: { x: "2" } }],
    ["flat", { rank: "1", tags: "a+%20", "at[x]": "2" }],
  ])("a %s form is typed, and not unescaped again", async (_name, value) => {
    expect(await parsed(FORM, value)).toEqual({ rank: 1, tags: ["a+%20"], at: { x: 2 }, size: 1 });
  });

  test("text is not decoded again", async () => {
    expect(await parsed("text/plain; charset=latin1", "é")).toBe("é");
  });

  test.each(["multipart/form-data", "application/octet-stream"])("%s cannot do without the bytes", async (type) => {
    await expect(parsed(type, {})).rejects.toThrow("Mount the app before the host's body parser");
  });
});

describe("a streamed body", () => {
  function source(chunks: Iterable<Uint8Array>): Partial<Incoming> & { taken: number; ended: boolean } {
    const state = {
      taken: 0,
      ended: false,
      async *chunks(): AsyncGenerator<Uint8Array> {
        try {
          for (const chunk of chunks) yield (state.taken++, chunk);
        } finally {
          state.ended = true;
        }
      },
    };
    return state;
  }

  test.each([
    ["application/jsonl", '"é😀"\r\n\n"b"', ["é😀", "b"]],
    ["text/event-stream", "data: é😀\r\ndata: b\r\n\r\ndata: c\r\r", [{ data: "é😀\nb" }, { data: "c" }]],
  ])("%s may be cut at any byte", async (type, text, expected) => {
    const items: unknown[] = [];
    const bytes = Array.from(Buffer.from(text), (byte) => Uint8Array.of(byte));
    for await (const item of await read(type, source(bytes))) items.push(item);
    expect(items).toEqual(expected);
  });

  test("items are read only as the view takes them", async () => {
    const incoming = source(Array(10).fill(Buffer.from('"a"\n')));
    const items = await read("application/jsonl", incoming);
    expect(incoming.taken).toBe(0);
    expect(await items.next()).toEqual({ done: false, value: "a" });
    await items.return();
    expect(incoming).toMatchObject({ taken: 1, ended: true });
  });

  test("and so are bytes", async () => {
    const incoming = source(Array(10).fill(Buffer.from("a")));
    const reader = (await read("application/octet-stream", incoming)).getReader();
    await reader.read();
    await new Promise(setImmediate);
    await reader.cancel();
    await new Promise(setImmediate);
    expect(incoming).toMatchObject({ taken: 1, ended: true });
  });
});

test("a file keeps every byte", async () => {
  const bytes = Uint8Array.from({ length: 70_000 }, (_, index) => index % 256);
  const form = new FormData();
  form.set("file", new File([bytes], "naïve 😀.bin", { type: "image/png" }));
  const request = new Response(form);
  const content = new Uint8Array(await request.arrayBuffer());
  const { file } = await read(request.headers.get("content-type")!, { bytes: () => content });
  expect([file.name, file.type]).toEqual(["naïve 😀.bin", "image/png"]);
  expect(Buffer.from(await file.arrayBuffer()).equals(bytes)).toBe(true);
});
