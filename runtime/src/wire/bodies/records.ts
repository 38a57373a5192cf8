import { ContentTooLarge, type HttpError } from "../../http/errors.js";
import type { Incoming } from "../../http/incoming.js";
import type { Limits } from "../../http/limits.js";
import { contentChunks } from "./content.js";
import { codingOf } from "./unpack.js";

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const RECORD_SEPARATOR = 0x1e;
const EMPTY = /* @__PURE__ */ new Uint8Array(0);

/** A stream of items may go on for ever, unless it is packed: then a few bytes could cost any amount of work. */
export function itemChunks(incoming: Incoming, limits: Limits): AsyncIterable<Uint8Array> {
  return contentChunks(incoming, codingOf(incoming.header("content-encoding")) ? limits.uploadBytes : Infinity);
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
