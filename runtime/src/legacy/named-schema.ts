import { type Parsers, parsersOf } from "../schema/parser.js";
import type { Receiver, Validator } from "../validation/validator.js";
import { locatingDecoder } from "./decoding.js";

export type { ParseOptions, ParseResult, SchemaParser } from "../schema/parser.js";

/** Parses a whole value, as a reply has it. */
export interface NamedSchema<Value, Input = Value> extends Parsers<Value, Input> {}

export function namedSchema<Value, Input>(validate: Validator, decode?: Receiver): NamedSchema<Value, Input> {
  return parsersOf(validate, decode && locatingDecoder(decode));
}
