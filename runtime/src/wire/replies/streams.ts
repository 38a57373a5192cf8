import { captureContext } from "../../http/async-context.js";
import { ignoreFailure } from "../../http/awaitable.js";
import { isStream, type RenderedReply } from "../../http/reply.js";

export { isStream };

type Source = ReadableStream<unknown> | AsyncIterable<unknown> | Iterable<unknown>;
type Step = IteratorResult<Uint8Array, undefined>;

/** What a Node.js stream has beyond being iterable. `pending` is a file's, until it is open. */
interface NodeStream {
  pipe?: unknown;
  pending?: boolean;
  on?(event: "error", listener: () => void): unknown;
  destroy?(): unknown;
}

interface Cursor {
  next(): Promise<{ done?: boolean; value?: unknown }> | IteratorResult<unknown>;
  return?(): unknown;
}

const DONE = { done: true, value: undefined } as const;

/**
 * Sends a source item by item, taking each only when it is asked for. This is no generator, because `return` on one
 * that has not started, or that is waiting, would not reach the source.
 */
export class BodyStream implements AsyncIterableIterator<Uint8Array> {
  /** Set where the content is that of a `Blob`, of which a range can be sent. */
  blob: Blob | undefined;
  /** Whether the source has given a string. */
  isText = false;
  /** Whether the source has been asked for an item, and has not answered. */
  isWaiting = false;
  /** Called when the stream is read to its end, fails or is ended. */
  onEnd: (() => void) | undefined;
  /** What the source gave when it was ended early. It settles once a generator's `finally` has run. */
  closing: unknown;
  readonly source: Source & NodeStream;
  readonly #encode: ((item: unknown) => unknown) | undefined;
  /** A generator runs in the context of whoever asks for its next item, and that is the host. */
  readonly #inContext = captureContext();
  #cursor: Cursor | undefined;
  #ahead: Promise<Step> | undefined;
  #wake: (() => void) | undefined;
  #isOver = false;
  #isDropped = false;

  constructor(source: Source & NodeStream, encode?: (item: unknown) => unknown) {
    this.source = source;
    this.#encode = encode;
    // An error without a listener ends the process. The stream keeps it, and throws it when it is read.
    if (source.pipe) source.on?.("error", () => {});
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  /** Waits up to `ms` for the next item, and leaves it for `next`. Gives whether it came; rejects if the source fails. */
  async peek(ms: number): Promise<boolean> {
    if (!this.#ahead) ignoreFailure((this.#ahead = this.#read()));
    if (this.isWaiting) {
      // Not a race: each would leave a handler on the promise of a source that is quiet for days.
      let timer: ReturnType<typeof setTimeout> | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((this.#wake = resolve), ms)));
      clearTimeout(timer);
    }
    return !this.isWaiting && Boolean(await this.#ahead);
  }

  async next(): Promise<Step> {
    const reading = this.#ahead ?? this.#read();
    this.#ahead = undefined;
    const step = await reading;
    if (this.#isDropped) throw new DOMException("The reply is over, and this stream was not sent.", "AbortError");
    if (step.done) this.onEnd?.();
    return step;
  }

  async return(): Promise<Step> {
    const { source } = this;
    const wasOver = this.#isOver;
    this.#isOver = true;
    this.#wake?.();
    // First, as a source that wraps another stream may not end before that one has.
    this.onEnd?.();
    if (wasOver) return DONE;
    // The iterator of a Node.js stream is a generator, so it would leave an unread file open.
    if (source.pipe) source.destroy?.();
    await (this.closing = this.#inContext(() => (this.#cursor ??= open(source)).return?.()));
    return DONE;
  }

  /** Ends the stream under whoever still reads it, who must not take the part for the whole. */
  drop(): Promise<Step> {
    this.#isDropped ||= !this.#isOver;
    return this.return();
  }

  async #read(): Promise<Step> {
    if (this.#isOver) return DONE;
    try {
      this.isWaiting = true;
      const { done, value } = await this.#inContext(() => (this.#cursor ??= open(this.source)).next());
      if ((this.#isOver ||= done === true)) return DONE;
      this.isText ||= !this.#encode && typeof value === "string";
      return { done: false, value: toBytes(this.#encode ? this.#encode(value) : value) };
    } catch (error) {
      if (this.#isOver && isInterruption(error)) return DONE;
      discard(this);
      throw error;
    } finally {
      this.isWaiting = false;
      this.#wake?.();
    }
  }
}

/** A stream made of two functions. */
export function streamFrom(cursor: Required<Cursor>): BodyStream {
  return new BodyStream({ [Symbol.asyncIterator]: () => cursor as AsyncIterator<unknown> });
}

/** How a source answers a read that was waiting when it was told to end. */
function isInterruption(error: unknown): boolean {
  const { name, code } = Object(error) as { name?: unknown; code?: unknown };
  return name === "AbortError" || code === "ERR_STREAM_PREMATURE_CLOSE";
}

export function streamOfBlob(blob: Blob, headers: RenderedReply["headers"]): BodyStream {
  headers["content-length"] = String(blob.size);
  return new BodyStream(blob.stream());
}

/** Ends a body that will not be sent, so that it lets go of its file or subscription. */
export function discard(body: unknown): void {
  if (isStream(body)) ignoreFailure(new BodyStream(body).return());
}

function open(source: Source): Cursor {
  if ("getReader" in source) {
    const reader = source.getReader();
    return { next: () => reader.read(), return: () => reader.cancel() };
  }
  return Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
}

export function toBytes(chunk: unknown): Uint8Array {
  if (typeof chunk === "string") return new TextEncoder().encode(chunk);
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  throw new Error("A streamed reply of this media type must yield bytes or text.");
}
