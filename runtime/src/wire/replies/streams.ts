import type { RenderedReply } from "../../http/reply.js";

type Source = ReadableStream<unknown> | AsyncIterable<unknown> | Iterable<unknown>;

interface Cursor {
  next(): Promise<{ done?: boolean; value?: unknown }> | IteratorResult<unknown>;
  end(): unknown;
}

const DONE = { done: true, value: undefined } as const;

export function isStream(body: unknown): body is ReadableStream<unknown> | AsyncIterable<unknown> {
  const source = body as Partial<ReadableStream> | null | undefined;
  // Methods, as the client's own JSON may be sent back with any property.
  return typeof (source?.[Symbol.asyncIterator] ?? source?.getReader) === "function";
}

/**
 * Sends a source item by item, taking each only when the host asks for it. This is no generator, because `return` on
 * one that has not started, or that is waiting, would not reach the source.
 */
export function streamOf(source: Source, encode?: (item: unknown) => unknown): AsyncIterableIterator<Uint8Array> {
  let cursor: Cursor | undefined;
  let ended = false;
  const stream: AsyncIterableIterator<Uint8Array> = {
    [Symbol.asyncIterator]: () => stream,
    async next() {
      const step = ended ? DONE : await (cursor ??= open(source)).next();
      if ((ended ||= step.done === true)) return DONE;
      try {
        return { done: false, value: toBytes(encode ? encode(step.value) : step.value) };
      } catch (error) {
        discard(stream);
        throw error;
      }
    },
    async return() {
      if (!ended) {
        ended = true;
        await (cursor ??= open(source)).end();
      }
      return DONE;
    },
  };
  return stream;
}

export function streamOfBlob(blob: Blob, headers: RenderedReply["headers"]): AsyncIterable<Uint8Array> {
  headers["content-length"] = String(blob.size);
  return streamOf(blob.stream());
}

/** Ends a body that will not be sent, so that it lets go of its file or subscription. */
export function discard(body: unknown): void {
  if (isStream(body)) streamOf(body).return!().catch(() => {});
}

function open(source: Source): Cursor {
  if ("getReader" in source) {
    const reader = source.getReader();
    return { next: () => reader.read(), end: () => reader.cancel() };
  }
  const iterator = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  return {
    next: () => iterator.next(),
    end() {
      // The iterator of a Node.js stream is a generator, so it would leave an unread file open.
      if ("pipe" in source) (source as { destroy?(): void }).destroy?.();
      return iterator.return?.();
    },
  };
}

export function toBytes(chunk: unknown): Uint8Array {
  if (typeof chunk === "string") return new TextEncoder().encode(chunk);
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  throw new Error("A streamed reply of this media type must yield bytes or text.");
}
