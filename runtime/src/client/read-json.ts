import type { ValidationContext } from "../validation/validator.js";
import { quoteNumbers } from "../wire/bodies/json.js";
import type { Failure, LargeIntegers, ReplyReader, ReplyValue } from "./operation.js";

export const AS_REPLY: ValidationContext = { direction: "reply", formats: undefined, maxFaults: 10 };

export function decoded(value: unknown, { decode }: ReplyValue): unknown {
  return decode ? decode(value, false, AS_REPLY) : value;
}

export const readJson: ReplyReader = (response, content, fail) =>
  readWhole(response, fail, (text) => jsonValue(text, content));

/** Gives what `parse` makes of the text. */
export async function readWhole(
  response: Response,
  fail: Failure,
  parse: (text: string) => unknown,
  decoder: { decode(bytes: Uint8Array): string } = new TextDecoder("utf-8", { fatal: true }),
): Promise<unknown> {
  let bytes: ArrayBuffer | undefined;
  let text: string | undefined;
  try {
    bytes = await response.arrayBuffer();
    return parse((text = decoder.decode(new Uint8Array(bytes))));
  } catch (cause) {
    throw fail(cause, text, bytes ? undefined : "connection");
  }
}

/** Parses and decodes JSON, and rounds no integer. */
export function jsonValue(text: string, rules: ReplyValue): unknown {
  const value: unknown = JSON.parse(text);
  return decoded(/\d{16}/.test(text) ? exact(value, JSON.parse(quoteNumbers(text)), "", rules.large) : value, rules);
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
