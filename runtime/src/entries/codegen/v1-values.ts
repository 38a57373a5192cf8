/** What generated decoders and encoders call. */
export { decodeAlternatives, encodeAlternatives, sendAllowed } from "../../wire/values/alternatives.js";
export { decodeBigint, decodeDate, decodeWith, encodeDate, encodeWith } from "../../wire/values/codecs.js";
export { dropReadOnly, dropUndeclared, locatingDecoder, refuseUndeclared } from "../../wire/values/decoding.js";
export {
  closeObject,
  encodeAny,
  encodeArray,
  encodeBoolean,
  encodeInteger,
  encodeMap,
  encodeNumber,
  encodeOthers,
  encodeScalar,
  encodeString,
  escapeString,
  jsonForm,
  orNull,
  unwritable,
} from "../../wire/values/encoding.js";
export { locatingEncoder, thenSending } from "../../wire/values/locating-encoder.js";
export { onlyProperties } from "../../validation/sending.js";
export { type NamedSchema, namedSchema } from "../../wire/values/named-schema.js";
// Declaration files name the types of a named schema's members.
export type { ParseOptions, ParseResult, SchemaParser } from "../../wire/values/named-schema.js";
export type { Fault } from "../../validation/validator.js";
