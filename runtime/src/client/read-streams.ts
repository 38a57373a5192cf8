/** Bodies that are read as they arrive. Leaving the loop over one closes its connection. */
import type { ServerSentEvent } from "../http/reply.js";
import { bodyText } from "../wire/bodies/content.js";
import { parseEvents } from "../wire/bodies/read-events.js";
import { LINE_FEED, RECORD_SEPARATOR, RecordSplitter } from "../wire/bodies/records.js";
import type { Failure, ReplyReader } from "./operation.js";
import { decoded, jsonValue } from "./read-json.js";

export const readBinary: ReplyReader = (response) => response.body ?? new Blob([]).stream();

export const readJsonLines: ReplyReader = (response, content, fail) =>
  itemsOf(response, fail, async function* (chunks) {
    const end = content.mediaType.endsWith("json-seq") ? RECORD_SEPARATOR : LINE_FEED;
    const splitter = new RecordSplitter(Infinity);
    const itemsIn = (text: string): unknown[] => (text.trim() === "" ? [] : [jsonValue(text, content)]);
    for await (const chunk of chunks)
      for (const [record] of splitter.split(chunk, end)) yield* itemsIn(bodyText(record));
    yield* itemsIn(bodyText(splitter.rest()));
  });

/** Who wants to hear of a reply's blocks that have no `data`, and so are no events. */
export const blockListeners: WeakMap<Response, (fields: Partial<ServerSentEvent>) => void> =
  /* @__PURE__ */ new WeakMap();

export const readEvents: ReplyReader = (response, content, fail) =>
  itemsOf(response, fail, async function* (chunks, cut) {
    const unfinished = (): unknown => cut(new Error("It ends within an event."));
    for await (const event of parseEvents(chunks, Infinity, unfinished, blockListeners.get(response))) {
      decoded(event, content);
      yield content.data ? { ...event, data: jsonValue(event.data, content.data) } : event;
    }
  });

/** This is no generator itself, because `return` on one that has not started, or that waits, would not reach the body. */
function itemsOf(
  response: Response,
  fail: Failure,
  parse: (chunks: AsyncIterable<Uint8Array>, cut: (cause: unknown) => unknown) => AsyncGenerator<unknown>,
): AsyncIterableIterator<unknown> {
  // Not every browser can iterate over a stream.
  const reader = response.body?.getReader();
  let reason: "connection" | undefined;
  let isLeft = false;
  const cut = (cause: unknown): unknown => {
    reason = "connection";
    return cause;
  };
  const chunks = {
    [Symbol.asyncIterator]: () => ({
      next: async () => (reader ? reader.read().catch((cause) => Promise.reject(cut(cause))) : { done: true }),
    }),
  };
  const items = parse(chunks as AsyncIterable<Uint8Array>, cut);
  const close = (): void => void reader?.cancel().catch(() => {});
  const done = { done: true, value: undefined } as const;
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    next: () =>
      items.next().catch((cause) => {
        close();
        if (isLeft) return done;
        throw fail(cause, undefined, reason);
      }),
    async return() {
      isLeft = true;
      close();
      await items.return(undefined);
      return done;
    },
  };
}
