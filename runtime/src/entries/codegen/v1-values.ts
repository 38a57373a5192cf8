/** What the decoders and encoders of older generated code call. */
export { decodeAlternatives, encodeAlternatives, sendAllowed } from "../../legacy/alternatives.js";
export { decodeBigint, decodeDate, decodeWith, encodeDate, encodeWith } from "../../legacy/codecs.js";
export { dropReadOnly, dropUndeclared, locatingDecoder, refuseUndeclared } from "../../legacy/decoding.js";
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
} from "../../legacy/encoding.js";
export { locatingEncoder, thenSending } from "../../legacy/locating-encoder.js";
export { onlyProperties } from "../../legacy/sending.js";
export { type NamedSchema, namedSchema } from "../../legacy/named-schema.js";
// Declaration files name the types of a named schema's members.
export type { ParseOptions, ParseResult, SchemaParser } from "../../legacy/named-schema.js";
export type { Fault } from "../../validation/validator.js";
