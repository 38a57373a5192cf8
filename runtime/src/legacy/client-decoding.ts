/** The steps of the decoders that release 0.2.0 generated, as a client needs them: it has not validated the value. */
import type { Receiver } from "../validation/validator.js";
import * as strict from "./codecs.js";
import { locatingDecoder } from "./decoding.js";
import { Refusal } from "../schema/refusal.js";
import { faultsError } from "../client/check.js";
import type { LocatableError } from "../client/read-json.js";

/** Null stays null, as many servers write it for a value that is not set. */
function lenient<Result>(value: unknown, decode: () => Result): Result | null {
  try {
    return value === null ? null : decode();
  } catch (error) {
    throw Object.assign(error as Error, { locate } satisfies LocatableError);
  }
}

const locate: NonNullable<LocatableError["locate"]> = (decode: Receiver, value, context) => {
  const result = locatingDecoder(decode)(value, false, context);
  return result instanceof Refusal ? faultsError(result.faults) : undefined;
};

export const decodeDate: typeof strict.decodeDate = (value) => lenient(value, () => strict.decodeDate(value));

export const decodeBigint: typeof strict.decodeBigint = (value) => lenient(value, () => strict.decodeBigint(value));

export const decodeWith: typeof strict.decodeWith = (codec, value, format) =>
  lenient(value, () => strict.decodeWith(codec, value, format));
