import { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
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
