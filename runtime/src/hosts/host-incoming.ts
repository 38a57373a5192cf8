import type { Awaitable } from "../http/awaitable.js";
import { BadRequest, tooLarge } from "../http/errors.js";
import type { Handler } from "../http/handler.js";
import type { Incoming } from "../http/incoming.js";

/** What requests have in common on every host: content that is pulled in pieces, and a client that may leave. */
export abstract class HostIncoming implements Pick<Incoming, "hasBody" | "bytes" | "chunks" | "signal"> {
  readonly handler: Handler;
  /** The first piece, where `hasBody` had to wait for it. */
  #first: Promise<Uint8Array | undefined> | undefined;
  #whole: Promise<Uint8Array> | undefined;
  #streamed = false;
  #controller: AbortController | undefined;
  /** Once the whole reply is with the host, a closed connection no longer means that the client left. */
  replied = false;

  constructor(handler: Handler) {
    this.handler = handler;
  }

  /** The length of the content, where it is known without reading it. */
  protected abstract length(): number | undefined;
  /** The next piece of the content, never an empty one, or undefined at its end. */
  protected abstract pull(): Promise<Uint8Array | undefined>;
  /** Calls back when the connection closes, and at once if it has. */
  protected abstract watch(closed: () => void): void;

  hasBody(): Awaitable<boolean> {
    const length = this.length();
    if (length !== undefined) return length > 0;
    return (this.#first ??= this.pull()).then((piece) => piece !== undefined);
  }

  bytes(limit: number): Promise<Uint8Array> {
    if (this.#whole)
      return this.#whole.then((bytes) => (bytes.length > limit ? Promise.reject(tooLarge(limit)) : bytes));
    if (this.#streamed) return Promise.reject(alreadyRead());
    const length = this.length();
    if (length !== undefined && length > limit) return Promise.reject(tooLarge(limit));
    return (this.#whole = this.collect(limit, length));
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    if (this.#whole) {
      const bytes = await this.#whole;
      if (bytes.length > 0) yield bytes;
      return;
    }
    if (this.#streamed) throw alreadyRead();
    this.#streamed = true;
    for (let piece = await (this.#first ??= this.pull()); piece; piece = await this.pull()) yield piece;
  }

  signal(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController();
      this.watch(() => this.leave());
    }
    return this.#controller.signal;
  }

  waitUntil(settled: Promise<unknown>): void {
    const pending = (this.handler.pending ??= new Set());
    pending.add(settled);
    void settled.then(() => pending.delete(settled));
  }

  /** Aborts the signal, unless the reply is complete. */
  leave(): void {
    if (!this.replied) (this.#controller ??= new AbortController()).abort();
  }

  /** Copies into one growing buffer, as a list of one-byte pieces would cost a hundred times the limit. */
  protected async collect(limit: number, _length: number | undefined): Promise<Uint8Array> {
    let bytes: Uint8Array = new Uint8Array(0);
    let size = 0;
    for (let piece = await (this.#first ??= this.pull()); piece; piece = await this.pull()) {
      if (size + piece.length > limit) throw tooLarge(limit);
      bytes = append(bytes, size, piece, limit);
      size += piece.length;
    }
    return bytes.subarray(0, size);
  }
}

/** Puts `piece` after the first `size` bytes, in a larger buffer if need be. A sole piece is not copied. */
export function append(bytes: Uint8Array, size: number, piece: Uint8Array, most: number): Uint8Array {
  if (size === 0) return piece;
  const needed = size + piece.length;
  let into = bytes;
  if (needed > bytes.length) {
    into = new Uint8Array(Math.max(needed, Math.min(needed * 2, most)));
    into.set(bytes.subarray(0, size));
  }
  into.set(piece, size);
  return into;
}

export function cutShort(cause?: unknown): Error {
  return new BadRequest("The content ended before it was complete.", { cause });
}

export function alreadyRead(): Error {
  return new Error("The request's content has already been read. Let the app have it before anything else reads it.");
}
