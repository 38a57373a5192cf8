import { randomToken } from "../http/random.js";
import { pointerTo } from "./faults.js";
import type { Fault, Sender, ValidationContext } from "../validation/validator.js";
import type { PartEncoder } from "../wire/operation.js";
import { readBack, stringifyJson } from "../wire/replies/json-text.js";
import { type Encoder, encoding, MARK } from "./encoding.js";

const MAX_LISTED = 10;

let formats: ValidationContext["formats"];

/** The user's formats, for the validators that choose a branch. */
export const currentFormats = (): ValidationContext["formats"] => formats;

/** Runs `work`, within which a wrong value is marked and throws nothing. Tells whether any was. */
export function marking<Result>(work: () => Result): [result: Result, hasMarks: boolean] {
  const outer = encoding.hasMarks;
  encoding.hasMarks = false;
  try {
    return [work(), encoding.hasMarks];
  } finally {
    encoding.hasMarks = outer;
  }
}

/** An encoder whose error says where each wrong value is. */
export function locatingEncoder(encode: Encoder): PartEncoder {
  return (value, context, part = "body") => {
    formats = context?.formats;
    const [json, hasMarks] = marking(() => encode(value));
    if (!hasMarks || !json.includes(MARK)) return json;
    const faults = faultsIn(json).slice(0, MAX_LISTED);
    const list = faults.map(({ pointer, message }) => `${part}${pointer && ` at ${pointer}`} ${message}`);
    throw new TypeError(`The ${list.join("; ")}.`);
  };
}

/** For a schema in which one branch may call `writeOnly` what another writes. `send` has the last word. */
export function thenSending(encode: PartEncoder, send: Sender): PartEncoder {
  return (value, context, part) => stringifyJson(send(readBack(encode(value, context, part)), context));
}

/** Where the marks in an encoder's text stand. */
export function faultsIn(json: string): Fault[] {
  const key = randomToken();
  const pieces = json.split(MARK).map((piece, index) => {
    // A mark from `escapeString` stands in quotes. The JSON starts and ends with a quote only if it is a string.
    return index % 2 === 0 ? piece.replace(/^"|"$/g, "") : `{"${key}":${piece}}`;
  });
  const find = (value: unknown, pointer: string): Fault[] => {
    if (typeof value !== "object" || value === null) return [];
    return Object.entries(value).flatMap(([name, item]) =>
      name === key ? { pointer, message: item as string } : find(item, pointer + pointerTo(name)),
    );
  };
  return find(JSON.parse(pieces.join("")), "");
}
