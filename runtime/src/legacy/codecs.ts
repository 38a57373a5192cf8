/** The steps of generated decoders and encoders for a `Date`, a bigint, or a type of the user's. */
import { decodeWith as decode, Undecoded } from "../schema/codecs.js";
import { EARLIEST, isDateObject, LATEST, putDateTime } from "../schema/date-text.js";
import { dateCodec } from "../schema/dates.js";
import { Failure } from "../schema/failure.js";
import type { AnyCodec } from "../schema/schema.js";
import { refuse } from "./decoding.js";
import { type Encoder, unwritable } from "./encoding.js";

export function decodeWith(codec: AnyCodec, value: unknown, format: string): unknown {
  const result = decode(codec, value, format);
  return result instanceof Failure ? refuse(result.message!) : result;
}

/** `write` is for the kind of value that the schema has on the wire. */
export function encodeWith(codec: AnyCodec, value: unknown, format: string, write: Encoder): string {
  if (value instanceof Undecoded) return write(value.wire);
  return codec.is(value) ? write(codec.encode(value)) : unwritable(value, `a value of the codec for ${format}`);
}

export function decodeDate(value: unknown): unknown {
  return decodeWith(dateCodec, typeof value === "string" ? value : "", "date-time");
}

const quoted = /* @__PURE__ */ Array.from({ length: 26 }, () => 0x22);

export function encodeDate(value: unknown): string {
  const time = isDateObject(value) ? value.getTime() : NaN;
  if (!(time >= EARLIEST && time <= LATEST)) return unwritable(value, "a valid Date within the years 0000 to 9999");
  putDateTime(quoted as unknown as Uint8Array, 1, time);
  return String.fromCharCode(...quoted);
}

/** As `toBigint`, for a value that has not been validated. */
export function decodeBigint(value: unknown): unknown {
  return typeof value === "bigint" || Number.isSafeInteger(value)
    ? BigInt(value as number)
    : refuse("must be an integer");
}
