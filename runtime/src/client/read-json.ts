import type { Receiver, ValidationContext } from "../validation/validator.js";
import { quoteNumbers } from "../wire/bodies/json.js";
import type { Failure, LargeIntegers, ReplyReader, ReplyValue } from "./operation.js";
import { chunksOf, readUpTo, tooLarge } from "./read-bytes.js";

export const AS_REPLY: ValidationContext = { direction: "reply", formats: undefined, maxFaults: 10 };

/** An error that can find the pointer of its value. The search so stays out of a bundle that decodes nothing. */
export interface LocatableError {
  locate?(decode: Receiver, value: unknown, context: ValidationContext): Error | undefined;
}

export function decoded(value: unknown, { decode, formats }: ReplyValue): unknown {
  const context = { ...AS_REPLY, formats };
  try {
    return decode ? decode(value, false, context) : value;
  } catch (error) {
    throw (error as LocatableError).locate?.(decode!, value, context) ?? error;
  }
}

export const readJson: ReplyReader = (response, content, fail) =>
  readWhole(response, content, fail, (text) => jsonValue(text, content));

/** For a body that has nothing to decode or check. */
export const readPlainJson: ReplyReader = (response, content, fail) =>
  readWhole(response, content, fail, (text) => parseExactly(text, content.large));

/** A success may have any size, but a proxy's error may never end. */
export async function wholeBody(response: Response, { readLimit }: ReplyValue, fail: Failure): Promise<Uint8Array> {
  const limit = (!response.ok && readLimit) || Infinity;
  const bytes = await readUpTo(chunksOf(response), limit).catch((cause) => {
    throw fail(cause, undefined, "connection");
  });
  if (bytes.length > limit) throw fail(tooLarge("It", limit));
  return bytes;
}

/** Gives what `parse` makes of the text. A byte that is no character becomes U+FFFD. */
export async function readWhole(
  response: Response,
  content: ReplyValue,
  fail: Failure,
  parse: (text: string) => unknown,
  decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes),
): Promise<unknown> {
  const bytes = await wholeBody(response, content, fail);
  let text: string | undefined;
  try {
    return parse((text = decode(bytes)));
  } catch (cause) {
    throw fail(cause, text);
  }
}

export const jsonValue = (text: string, rules: ReplyValue): unknown => decoded(parseExactly(text, rules.large), rules);

/** Rounds no integer. */
function parseExactly(text: string, large: LargeIntegers | undefined): unknown {
  const value: unknown = JSON.parse(text);
  return /\d{16}/.test(text) ? exact(value, JSON.parse(quoteNumbers(text)), "", large) : value;
}

/** `written` is the same value with each number as its literal. */
function exact(value: unknown, written: unknown, name: string, large: LargeIntegers = {}): unknown {
  if (typeof value === "object") {
    const [members, literals] = [value, written] as [Record<string, unknown>, Record<string, unknown>];
    for (const key in members)
      members[key] = exact(members[key], literals[key], Array.isArray(value) ? name : key, large);
  }
  const digits =
    typeof value === "number" && !Number.isSafeInteger(value) && /^-?\d+(?=(\.0+)?$)/.exec(`${written}`)?.[0];
  if (!digits) return value;
  const convert = large[Object.hasOwn(large, name) ? name : "*"];
  if (convert) return convert(digits);
  // A double that JavaScript has written is written the same way again.
  if (`${value}` === digits) return value;
  throw new RangeError(`${name || "A value"} is beyond 2^53. Declare it as int64, and generate with --int64 bigint.`);
}
