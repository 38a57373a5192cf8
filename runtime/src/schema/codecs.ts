/** Values that a view has as another type than JSON's: a bigint, a `Date`, or a type of the user's. */
import { isHttpError } from "../http/errors.js";
import type { Receiver } from "../validation/validator.js";
import { Failure } from "./failure.js";
import { formatsOf, nameOf, type Node } from "./node.js";
import type { AnyCodec } from "./schema.js";

/** What a codec of ours throws. Its message is for the client. */
export class Unreadable extends Error {}

/** Stands in a mock for a made-up value that a codec does not take. */
export class Undecoded {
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

/** Ours takes only text, and the writer knows more ways to write it than its `encode` does. */
export const isDateCodec = (codec: AnyCodec | undefined): boolean => !!codec && "isDate" in codec;

export const formatOf = ({ definition }: Node): string => formatsOf(definition).map(nameOf).at(-1) ?? "value";

/** Gives a `Failure` for a value that the codec does not take. */
export function decodeWith(codec: AnyCodec, value: unknown, format: string): unknown {
  try {
    if (["string", "number", "bigint"].includes(typeof value)) return codec.decode(value as string);
  } catch (error) {
    if (error instanceof Unreadable) return new Failure(error.message);
    if (isMocking) return new Undecoded(value);
    if (isHttpError(error) && error.detail) return new Failure(error.detail);
  }
  // Another message might quote the client's text.
  return new Failure(`must be a valid ${format}`);
}
