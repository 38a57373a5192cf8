/** Writes the pieces of JSON as UTF-8, straight into a slab. Each function gives the position after what it wrote. */
import { putDateTime } from "./date-text.js";

const SLAB_BYTES = 65_536;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** Beyond this, the engine's own encoder is quicker than our loop. */
const LONGEST_COPIED = 160;

const encoder = /* @__PURE__ */ new TextEncoder();
const decoder = /* @__PURE__ */ new TextDecoder();

let bytes = /* @__PURE__ */ new Uint8Array(0);
let words = /* @__PURE__ */ new DataView(bytes.buffer);
/** Where the text that is being written starts. What lies before it has been handed out, and is never touched again. */
let start = 0;

export const begin = (): number => start;

/** Makes room for `length` more bytes. The text moves to a new slab if need be, so the position may change. */
function reserve(at: number, length: number): number {
  return at + length <= bytes.length ? at : move(at, length);
}

function move(at: number, length: number): number {
  const written = bytes.subarray(start, at);
  replaceSlab(Math.max(SLAB_BYTES, 2 * (written.length + length)));
  bytes.set(written);
  return written.length;
}

function replaceSlab(length: number): void {
  bytes = new Uint8Array(length);
  words = new DataView(bytes.buffer);
  start = 0;
}

export function takeText(end: number): string {
  const text = decoder.decode(bytes.subarray(start, end));
  if (bytes.length > SLAB_BYTES) replaceSlab(0);
  return text;
}

/** The result shares its buffer with other replies, so only a host may get it. */
export function takeBytes(end: number): Uint8Array {
  const taken = bytes.subarray(start, end);
  start = end;
  if (bytes.length > SLAB_BYTES) replaceSlab(0);
  return taken;
}

export function putByte(position: number, byte: number): number {
  const at = reserve(position, 1);
  bytes[at] = byte;
  return at + 1;
}

/** Text that is written often, in words of eight bytes. No UTF-8 reads as NaN, so doubles hold them exactly. */
export interface Prepared {
  readonly length: number;
  readonly words: readonly number[];
}

export function prepare(text: string): Prepared {
  const encoded = encoder.encode(text);
  const padded = new Uint8Array(8 * Math.ceil(encoded.length / 8));
  padded.set(encoded);
  const view = new DataView(padded.buffer);
  return {
    length: encoded.length,
    words: Array.from({ length: padded.length / 8 }, (_, index) => view.getFloat64(8 * index, true)),
  };
}

export function putPrepared(position: number, text: Prepared): number {
  const at = reserve(position, text.length + 8);
  const source = text.words;
  const target = words;
  for (let index = 0; index < source.length; index++) target.setFloat64(at + 8 * index, source[index]!, true);
  return at + text.length;
}

/** For text that is JSON already. */
export function putJson(position: number, json: string): number {
  let at = position;
  for (let rest = json; rest !== "";) {
    at = reserve(at, rest.length + 4);
    const { read, written } = encoder.encodeInto(rest, bytes.subarray(at));
    at += written;
    rest = rest.slice(read);
  }
  return at;
}

export function putString(position: number, text: string): number {
  const { length } = text;
  if (length > LONGEST_COPIED) return putJson(position, JSON.stringify(text));
  const first = reserve(position, 3 * length + 2);
  const target = bytes;
  let at = first;
  target[at++] = QUOTE;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x80) {
      if (code < 0x20) return putJson(first, JSON.stringify(text));
      if (code === QUOTE || code === BACKSLASH) target[at++] = BACKSLASH;
      target[at++] = code;
    } else if (code < 0x800) {
      target[at++] = 0xc0 | (code >> 6);
      target[at++] = 0x80 | (code & 0x3f);
    } else if (code < 0xd800 || code > 0xdfff) {
      target[at++] = 0xe0 | (code >> 12);
      target[at++] = 0x80 | ((code >> 6) & 0x3f);
      target[at++] = 0x80 | (code & 0x3f);
    } else return putJson(first, JSON.stringify(text));
  }
  target[at] = QUOTE;
  return at + 1;
}

/** For a finite number. */
export function putNumber(position: number, value: number): number {
  let at = reserve(position, 32);
  if (value >= 0 && (value | 0) === value) return putDigits(at, value | 0);
  const target = bytes;
  // Most other numbers are amounts. These digits read back as the same number, and no fewer do.
  const cents = (value * 100 + 0.5) | 0;
  if (cents > 0 && cents / 100 === value) {
    const whole = (cents / 100) | 0;
    const tenths = ((cents - 100 * whole) / 10) | 0;
    const last = cents - 100 * whole - 10 * tenths;
    at = putDigits(at, whole);
    target[at] = 0x2e;
    target[at + 1] = 0x30 + tenths;
    target[at + 2] = 0x30 + last;
    return at + (last === 0 ? 2 : 3);
  }
  const text = `${value}`;
  for (let index = 0; index < text.length; index++) target[at++] = text.charCodeAt(index);
  return at;
}

function putDigits(position: number, value: number): number {
  const target = bytes;
  let at = position;
  let rest = value;
  for (let power = 10; power <= rest; power *= 10) at++;
  for (let place = at; ; place--) {
    const tens = (rest / 10) | 0;
    target[place] = 0x30 + rest - 10 * tens;
    if ((rest = tens) === 0) return at + 1;
  }
}

export function putDate(position: number, time: number): number {
  const at = reserve(position, 26);
  bytes[at] = bytes[at + 25] = QUOTE;
  putDateTime(bytes, at + 1, time);
  return at + 26;
}
