/** What generated code writes a schema with, and nothing of the server. Committed code depends on it, so it only grows. */
export * from "../../schema/builders.js";
export { condition, dependentRequired, dependentSchemas, not } from "../../schema/conditions.js";
export { date, dateCodec } from "../../schema/dates.js";
export * from "../../schema/formats.js";
export { contains, uniqueItems } from "../../schema/lists.js";
export { named, type NamedSchema } from "../../schema/named.js";
export { decoder, receiver, validator, type Validator } from "../../schema/readers.js";
export type { Boundary, Keywords, Schema } from "../../schema/schema.js";
export { type Evaluated, unevaluatedItems, unevaluatedProperties } from "../../schema/unevaluated.js";
export { anyOf, oneOf } from "../../schema/unions.js";
export { encoder, requestEncoder, sender } from "../../schema/writers.js";
export { shapeOf } from "../../wire/shape-of.js";
// Declaration files name these.
export type { ParseOptions, ParseResult, SchemaParser } from "../../schema/parser.js";
export type { PartEncoder } from "../../schema/writers.js";
export type { Fault, Faults, Receiver, Sender, ValidationContext } from "../../validation/validator.js";
