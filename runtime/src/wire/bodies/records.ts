import { ContentTooLarge, type HttpError } from "../../http/errors.js";
import type { Incoming } from "../../http/incoming.js";
import type { Limits } from "../../http/limits.js";
import { contentChunks } from "./content.js";
import { codingOf } from "./decompress.js";

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const RECORD_SEPARATOR = 0x1e;
const EMPTY = /* @__PURE__ */ new Uint8Array(0);

/** A line costs about as much time as this many bytes do. */
const BYTES_PER_LINE = 50;
/** Real streams, whose items differ, compress to more than a byte for this many lines. */
const LINES_PER_SENT_BYTE = 4;

/**
 * A stream of items may go on for ever, unless it is compressed: then a few bytes could cost any amount of work. So its
 * bytes are limited, and so are its lines, of which 50 KB of gzip can hold 50 million.
 */
export function itemChunks(incoming: Incoming, limits: Limits): AsyncIterable<Uint8Array> {
  if (!codingOf(incoming.header("content-encoding"))) return contentChunks(incoming, Infinity);
  let allowed = Math.ceil(limits.uploadBytes / BYTES_PER_LINE);
  const chunks = contentChunks(incoming, limits.uploadBytes, (size) => (allowed += size * LINES_PER_SENT_BYTE));
  return (async function* (): AsyncGenerator<Uint8Array> {
    let lines = 0;
    for await (const chunk of chunks) {
      if ((lines += countLineEnds(chunk)) > allowed) {
        throw new ContentTooLarge(`The compressed stream has more than the limit of ${allowed} lines for its size.`);
      }
      yield chunk;
    }
  })();
}

function countLineEnds(chunk: Uint8Array): number {
  let count = 0;
  for (let index = 0; index < chunk.length; index++) {
    const byte = chunk[index];
    if (byte === LINE_FEED || byte === CARRIAGE_RETURN || byte === RECORD_SEPARATOR) count++;
  }
  return count;
}

export function itemTooLarge(limit: number): HttpError {
  return new ContentTooLarge(`An item of the stream is larger than the limit of ${limit} bytes.`);
}

/** Cuts chunks into records. It works on bytes, as no byte of a longer UTF-8 character is an ASCII one. */
export class RecordSplitter {
  readonly #limit: number;
  /** One buffer that doubles: a list of chunks would cost far more than the limit if each held a single byte. */
  #pending = new Uint8Array(0);
  #size = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** The records that `chunk` completes, each with the byte that ended it. One is valid until the next is taken. */
  *split(chunk: Uint8Array, end: number, otherEnd: number = end): Generator<[record: Uint8Array, end: number]> {
    let start = 0;
    for (let index = 0; index < chunk.length; index++) {
      const byte = chunk[index];
      if (byte !== end && byte !== otherEnd) continue;
      if (index > start) this.#keep(chunk.subarray(start, index));
      start = index + 1;
      yield [this.rest(), byte];
    }
    this.#keep(chunk.subarray(start));
  }

  /** Takes what came after the last end. */
  rest(): Uint8Array {
    const size = this.#size;
    this.#size = 0;
    return size === 0 ? EMPTY : this.#pending.subarray(0, size);
  }

  #keep(bytes: Uint8Array): void {
    const size = this.#size + bytes.length;
    if (size > this.#limit) throw itemTooLarge(this.#limit);
    if (size > this.#pending.length) {
      const grown = new Uint8Array(size * 2);
      grown.set(this.#pending.subarray(0, this.#size));
      this.#pending = grown;
    }
    this.#pending.set(bytes, this.#size);
    this.#size = size;
  }
}
