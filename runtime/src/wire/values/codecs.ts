/** Values that a view has as another type than JSON's: a `Date`, a bigint, or a type of the user's. */
import { isHttpError } from "../../http/errors.js";
import type { Receiver } from "../../validation/validator.js";
import { quotedDateTime } from "./date-text.js";
import { refuse } from "./decoding.js";
import { type Encoder, unwritable } from "./encoding.js";

/**
 * Gives a `format` a type of your own. Name it under `codecs` in the configuration.
 *
 * @example
 * export type Link = URL;
 * export const Link: Codec<Link> = { is: (value) => value instanceof URL, decode: (text) => new URL(text), encode: String };
 */
export interface Codec<Value, Wire extends string | number | bigint = string> {
  /** Tells such a value from a wrong one, and from the other alternatives of a union. */
  is(value: unknown): boolean;
  /** Gets a value that meets its schema. What it throws is a 400, which tells the detail of an `HttpError`. */
  decode(wire: Wire): Value;
  encode(value: Value): Wire;
}

type AnyCodec = Codec<unknown, string | number | bigint>;

/** Stands in a mock for a made-up value that a codec does not take. */
class Undecoded {
  readonly wire: unknown;

  constructor(wire: unknown) {
    this.wire = wire;
  }
}

let isMocking = false;

/** Gives what a view would return for a mock's value. */
export function decodeExample(decode: Receiver, value: unknown): unknown {
  isMocking = true;
  try {
    return decode(value, false, { direction: "reply", formats: undefined, maxFaults: 1 });
  } finally {
    isMocking = false;
  }
}

export function decodeWith(codec: AnyCodec, value: unknown, format: string): unknown {
  try {
    if (["string", "number", "bigint"].includes(typeof value)) return codec.decode(value as string);
  } catch (error) {
    if (isMocking) return new Undecoded(value);
    if (isHttpError(error) && error.detail) return refuse(error.detail);
  }
  // Another message might quote the client's text.
  return refuse(`must be a valid ${format}`);
}

/** `write` is for the kind of value that the schema has on the wire. */
export function encodeWith(codec: AnyCodec, value: unknown, format: string, write: Encoder): string {
  if (value instanceof Undecoded) return write(value.wire);
  return codec.is(value) ? write(codec.encode(value)) : unwritable(value, `a value of the codec for ${format}`);
}

/** The first and the last millisecond of the years that RFC 3339 can write. */
const EARLIEST = -62_167_219_200_000;
const LATEST = 253_402_300_799_999;

export function decodeDate(value: unknown): unknown {
  // A client does not validate first, and `Date` would make something of nearly any text.
  const second = typeof value === "string" && /^\d{4}-\d\d-\d\dT\d\d:\d\d:(\d\d)[\d.]*[Z+-]/i.exec(value)?.[1];
  if (second === "60") return refuse("must not be a leap second");
  const date = new Date(second && hasRealDay(value as string) ? (value as string).toUpperCase() : NaN);
  return +date >= EARLIEST && +date <= LATEST ? date : refuse("must be a date-time within the years 0000 to 9999");
}

/** `Date` would take the 31st of February for a day in March. */
function hasRealDay(text: string): boolean {
  const day = +text.slice(8, 10);
  return day < 29 || new Date(text.slice(0, 10)).getUTCDate() === day;
}

export function encodeDate(value: unknown): string {
  const time = value instanceof Date || isForeignDate(value) ? (value as Date).getTime() : NaN;
  if (time >= EARLIEST && time <= LATEST) return quotedDateTime(time);
  return unwritable(value, "a valid Date within the years 0000 to 9999");
}

/** Under Jest, and in a `vm`, a driver's `Date` is of another realm. */
function isForeignDate(value: unknown): boolean {
  return Object.prototype.toString.call(value) === "[object Date]";
}

/** As `toBigint`, for a value that has not been validated. */
export function decodeBigint(value: unknown): unknown {
  return typeof value === "bigint" || Number.isSafeInteger(value)
    ? BigInt(value as number)
    : refuse("must be an integer");
}
