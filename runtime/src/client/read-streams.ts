/** Bodies that are read as they arrive. Leaving the loop over one closes its connection. */
import type { ServerSentEvent } from "../http/reply.js";
import { parseEvents } from "../wire/bodies/read-events.js";
import { LINE_FEED, RECORD_SEPARATOR, RecordSplitter } from "../wire/bodies/records.js";
import type { Failure, ReplyReader } from "./operation.js";
import { chunksOf } from "./read-bytes.js";
import { decoded, jsonValue } from "./read-json.js";

/** In Node a `Response` that is collected cancels its unread body, which then reads as empty. */
const keptAlive = /* @__PURE__ */ new WeakMap<ReadableStream, Response>();

/** Without a `body`, the content is read only when the stream is, so that `response.blob()` works too. */
const fileOf: ReplyReader = (response, _content, fail) => {
  if (response.body) {
    keptAlive.set(response.body, response);
    return response.body;
  }
  if (typeof ReadableStream === "undefined") {
    throw fail(new Error("This platform has no ReadableStream. Read the `response` of this error."));
  }
  const reader = chunksOf(response);
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const { value } = await reader.read();
    if (value?.length) controller.enqueue(value);
    controller.close();
  };
  return new ReadableStream({ pull }, { highWaterMark: 0 });
};

export const readBinary: ReplyReader = /* @__PURE__ */ Object.assign(fileOf, { givesFile: true } as const);

const UTF8 = /* @__PURE__ */ new TextDecoder();
const textOf = (bytes: Uint8Array): string => UTF8.decode(bytes);

export const readJsonLines: ReplyReader = (response, content, fail) =>
  itemsOf(response, fail, async function* (chunks) {
    const end = content.mediaType.endsWith("json-seq") ? RECORD_SEPARATOR : LINE_FEED;
    const splitter = new RecordSplitter(content.readLimit ?? Infinity);
    const itemsIn = (text: string): unknown[] => (text.trim() === "" ? [] : [jsonValue(text, content)]);
    for await (const chunk of chunks) for (const [record] of splitter.split(chunk, end)) yield* itemsIn(textOf(record));
    yield* itemsIn(textOf(splitter.rest()));
  });

/** Hears of what a stream holds beside its events. */
export interface StreamListener {
  /** A block that is no event, whose `id` and `retry` still count. */
  block(fields: Partial<ServerSentEvent>): void;
  /** The server has said that nothing more will come. */
  done(): void;
}

export const streamListeners: WeakMap<Response, StreamListener> = /* @__PURE__ */ new WeakMap();

/** It is no JSON. OpenAI's API ends a stream so, and many others have followed it. */
const DONE = "[DONE]";

export const readEvents: ReplyReader = (response, content, fail) =>
  itemsOf(response, fail, async function* (chunks, cut) {
    const { data: json, formats, readLimit = Infinity } = content;
    const listener = streamListeners.get(response);
    const isDone = ({ data }: ServerSentEvent): boolean => json !== undefined && data.trim() === DONE;
    const unfinished = (event: ServerSentEvent): void => {
      if (!isDone(event)) throw cut(new Error("It ends within an event."));
      listener?.done();
    };
    for await (const event of parseEvents(chunks, readLimit, unfinished, listener?.block, textOf)) {
      if (isDone(event)) return listener?.done();
      if (json && event.data.trim() === "") {
        // Servers send this to keep the connection open, or to give an id.
        listener?.block(event);
        continue;
      }
      decoded(event, content);
      yield json ? { ...event, data: jsonValue(event.data, { ...json, formats }) } : event;
    }
  });

/** This is no generator itself, because `return` on one that has not started, or that waits, would not reach the body. */
function itemsOf(
  response: Response,
  fail: Failure,
  parse: (chunks: AsyncIterable<Uint8Array>, cut: (cause: unknown) => unknown) => AsyncGenerator<unknown>,
): AsyncIterableIterator<unknown> {
  const reader = chunksOf(response);
  let reason: "connection" | undefined;
  let isLeft = false;
  const cut = (cause: unknown): unknown => {
    reason = "connection";
    return cause;
  };
  const chunks = {
    [Symbol.asyncIterator]: () => ({
      next: () => reader.read().catch((cause) => Promise.reject(cut(cause))),
    }),
  };
  const items = parse(chunks as AsyncIterable<Uint8Array>, cut);
  const close = (): void => void reader.cancel().catch(() => {});
  const done = { done: true, value: undefined } as const;
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    next: () =>
      items.next().then(
        (result) => {
          // After `[DONE]` the server may keep the connection open.
          if (result.done) close();
          return result;
        },
        (cause) => {
          close();
          if (isLeft) return done;
          throw fail(cause, undefined, reason);
        },
      ),
    async return() {
      isLeft = true;
      close();
      await items.return(undefined);
      return done;
    },
  };
}
