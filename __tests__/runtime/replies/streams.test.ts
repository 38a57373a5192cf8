import { Readable } from "node:stream";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { Forbidden } from "../../../runtime/src/entries/index.js";
import { answer, written } from "./replying.js";

const secretive = { id: 1, password: "secret" };

async function* items(...all: unknown[]): AsyncGenerator<unknown> {
  yield* all;
}

/** An endless source that is no generator, so it can tell whether it was ended before it started. */
function endless(item: unknown): AsyncIterable<unknown> & { taken: number; ended: number } {
  const source = {
    taken: 0,
    ended: 0,
    [Symbol.asyncIterator]: () => ({
      next: async () => (source.taken++, { done: false, value: item }),
      return: async () => (source.ended++, { done: true, value: undefined }),
    }),
  };
  return source;
}

test("JSON Lines and sequences, without writeOnly", async () => {
  expect(await written({ status: 210, body: items(secretive, { id: 2n }) })).toEqual([
    "application/jsonl",
    '{"id":1}\n{"id":2}\n',
  ]);
  const mediaType = "application/json-seq";
  expect(await written({ status: 210, body: items(secretive), mediaType })).toEqual([mediaType, '\x1e{"id":1}\n']);
});

test("text in an event cannot start another", async () => {
  const body = items({ event: "tick", id: "1", retry: 5, data: "a\n\nevent: b\r c" }, { data: "" });
  const { response } = await answer({ status: 211, body }, { validateReplies: true });
  expect(response.headers.get("cache-control")).toBe("no-cache");
  expect(await response.text()).toBe(
    "event: tick\nid: 1\nretry: 5\ndata: a\ndata: \ndata: event: b\ndata:  c\n\ndata: \n\n",
  );
});

test("an event's data is JSON where that is declared", async () => {
  expect(await written({ status: 212, body: items({ data: secretive }) })).toEqual([
    "text/event-stream",
    'data: {"id":1}\n\n',
  ]);
});

test.each([
  [210, {}, "body at /id is required"],
  [211, { data: "a", event: "tock" }, "event at /event"],
  [211, { data: "a", id: "1\ndata: b" }, "must be one line"],
  [211, "a", "an object with `data`"],
  [212, { data: {} }, "event data at /id is required"],
  [206, {}, "bytes or text"],
])("with %i, the item %j is a 500 as the first, and ends its source", async (status, item, message) => {
  const body = endless(item);
  const { response, errors } = await answer({ status, body }, { validateReplies: true });
  expect(response.status).toBe(500);
  expect({ errors, ended: body.ended }).toEqual({ errors: [expect.stringContaining(message)], ended: 1 });
});

test("items are taken only as the client reads, and no more once it leaves", async () => {
  const body = endless({ id: 1 });
  const reader = (await answer({ status: 210, body })).response.body!.getReader();
  await reader.read();
  await reader.read();
  await nextTurn();
  await reader.cancel();
  await nextTurn();
  expect(body).toMatchObject({ taken: 2, ended: 1 });
});

describe.each([
  ["for HEAD", { status: 206 }, "HEAD"],
  ["on 204", { status: 204 }, "GET"],
  ["after a bad header", { status: 206, headers: { a: "\n" } }, "GET"],
])("content that is not sent %s", (_name, reply, method) => {
  test("ends an iterator, a web stream and a Node.js stream", async () => {
    const cancel = jest.fn();
    const [iterable, readable] = [endless("a"), new Readable({ read() {} })];
    for (const body of [iterable, new ReadableStream({ cancel }), readable])
      await answer({ ...reply, body }, {}, { method });
    await nextTurn();
    expect([iterable.taken, iterable.ended, cancel.mock.calls.length, readable.destroyed]).toEqual([0, 1, 1, true]);
  });
});

/** Gives `first`, and then nothing until it is ended. */
const quietAfter = (...first: unknown[]): ReadableStream =>
  new ReadableStream({ start: (controller) => first.forEach((item) => controller.enqueue(item)) });

async function chunksOf({ body }: Response, count: number): Promise<string[]> {
  const reader = body!.getReader();
  const chunks: string[] = [];
  while (chunks.length < count) chunks.push(new TextDecoder().decode((await reader.read()).value));
  await reader.cancel();
  return chunks;
}

test.each([206, 210, 211, 214])("with %i, an HTTP error before the first item gives its status", async (status) => {
  async function* refusing(): AsyncGenerator<unknown> {
    yield await Promise.reject(new Forbidden());
  }
  const { response, errors } = await answer({ status, body: refusing() });
  expect([response.status, response.headers.get("content-type"), errors]).toEqual([
    403,
    "application/problem+json",
    [],
  ]);
});

test("a fault after the first item breaks the stream off", async () => {
  const { response, errors } = await answer({ status: 211, body: items({ data: "a" }, {}) });
  await expect(response.text()).rejects.toThrow("broke off");
  expect(errors).toEqual([expect.stringContaining("an object with `data`")]);
});

test("a comment cannot start an event, and is not sent from an event's own properties", async () => {
  const body = items({ comment: "a\n\ndata: b\rc" }, { data: "d", comment: "private" });
  expect((await written({ status: 211, body }, { validateReplies: true }))[1]).toBe(
    ": a\n: \n: data: b\n: c\n\ndata: d\n\n",
  );
});

describe("keep-alive comments", () => {
  const options = { heartbeatSeconds: 0.005 };

  test("are sent while a stream is quiet", async () => {
    const { response } = await answer({ status: 211, body: quietAfter({ data: "a" }) }, options);
    expect(await chunksOf(response, 3)).toEqual(["data: a\n\n", ": keep-alive\n\n", ": keep-alive\n\n"]);
  });

  test.each([
    ["inside an event", options, "data: a\n"],
    ["if they are off", { heartbeatSeconds: 0 }, "data: a\n\n"],
  ])("are not sent %s", async (_name, given, start) => {
    async function* bytes(): AsyncGenerator<Uint8Array> {
      yield Buffer.from(start);
      yield await sleep(30, Buffer.from("data: b\n\n"));
    }
    expect((await written({ status: 211, body: bytes() }, given))[1]).toBe(`${start}data: b\n\n`);
  });

  test("need a time that a timer can count", async () => {
    await expect(answer({}, { heartbeatSeconds: Infinity })).rejects.toThrow("heartbeatSeconds must be");
  });
});

test.each([
  ["text/csv; charset=utf-8", { status: 214, body: items("é") }],
  ["text/csv; charset=utf-8", { status: 214, body: quietAfter() }],
  ["text/csv; charset=utf-8", { status: 214, body: items("é"), mediaType: "text/csv; charset=latin1" }],
  ["text/csv; charset=latin1", { status: 214, body: items(Uint8Array.of(233)), mediaType: "text/csv; charset=latin1" }],
  ["text/plain; charset=utf-8", { status: 299, body: items("é"), mediaType: "text/plain" }],
  ["text/csv; charset=utf-8", { status: 215, body: items("é") }],
  ["text/plain; charset=utf-8", { status: 216, body: items("é") }],
  ["text/plain", { status: 299, body: items(Uint8Array.of(233)), mediaType: "text/plain" }],
])("a stream of text is %s (%#)", async (type, reply) => {
  const { response } = await answer(reply);
  await response.body!.cancel();
  expect(response.headers.get("content-type")).toBe(type);
});
