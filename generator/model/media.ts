/** Decides from a media type and its schema what kind of value a body is. */
import type { Content, Schema } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import type { Form } from "../schema/form.js";
import { KINDS } from "../schema/kinds.js";
import { memoise } from "../schema/memoise.js";
import { formOf } from "../schema/normal-form.js";

/** `other` is text in a format that the runtime does not parse, such as XML. */
export type BodyKind = "json" | "lines" | "events" | "form" | "multipart" | "text" | "binary" | "other";

const JSON_TYPE = /[/+]json$/;
const LINES_TYPE = /[/+](?:x-)?(?:jsonl|jsonlines|json-lines|ndjson|json-seq)$/;
const XML_TYPE = /[/+]xml$/;
const TEXT_TYPE = /^text\/|[/+](?:x-)?(?:xml|yaml|toml|javascript|graphql|sql|jwt)$/;
const OPAQUE_TYPE = /^(?:image|audio|video|font|multipart)\/|^application\/(?:octet-stream|pdf|zip|gzip|x-tar)$/;

export function isJson(mediaType: string): boolean {
  return JSON_TYPE.test(mediaType);
}

export function kindOf({ mediaType, schema = true, itemSchema }: Content, context: SchemaContext): BodyKind {
  if (mediaType === "text/event-stream") return "events";
  const { formats, sources } = formOf(schema, context);
  const isStream = LINES_TYPE.test(mediaType);
  if (isStream && itemSchema !== undefined) return "lines";
  if (formats.includes("binary")) return "binary";
  if (isJson(mediaType)) return "json";
  if (mediaType === "application/x-www-form-urlencoded") return "form";
  if (mediaType === "multipart/form-data") return "multipart";

  const value = valueKindOf(schema, context);
  if (isStream) return value === "string" ? "text" : "lines";
  if (formats.includes("byte") || sources.some(({ contentEncoding }) => contentEncoding !== undefined)) return "text";
  if (OPAQUE_TYPE.test(mediaType)) return "binary";
  // A range with a schema for more than text, as in Kubernetes or Spring, is how those tools say JSON.
  if (/^(?:\*|application)\/\*$/.test(mediaType) && value !== "any" && value !== "string") return "json";
  if (value === "structured") return "other";
  if (value === "any") return XML_TYPE.test(mediaType) ? "other" : TEXT_TYPE.test(mediaType) ? "text" : "binary";
  const isFile = sources.some(({ contentMediaType }) => contentMediaType !== undefined) && !TEXT_TYPE.test(mediaType);
  return isFile ? "binary" : "text";
}

/** A stream is not checked, so it cannot stand for a number, or for text that must meet a rule. */
export function mayStreamText(kind: BodyKind, schema: Schema, context: SchemaContext): boolean {
  if (kind !== "text") return kind === "other";
  const { values, string } = formOf(schema, context);
  const hasRules = values !== undefined || string.patterns.length > 0 || string.maxLength < Infinity;
  return valueKindOf(schema, context) !== "scalar" && !hasRules;
}

export type ValueKind = "any" | "string" | "scalar" | "structured";

/** The most that a schema asks of a value: more than text can hold, a number or a boolean, text, or nothing. */
export function valueKindOf(schema: Schema, context: SchemaContext): ValueKind {
  const kinds = meantKinds(formOf(schema, context));
  if (kinds.includes("object") || kinds.includes("array")) return "structured";
  return kinds.includes("number") || kinds.includes("boolean") ? "scalar" : kinds.includes("string") ? "string" : "any";
}

/** None for a schema that means anything, also where it is a branch beside others. */
const meantKinds = memoise((form: Form): Form["kinds"] => {
  const kinds = form.intendedKinds.filter((kind) => kind !== "null");
  if (kinds.length < KINDS.length - 1 || form.declaredKinds) return kinds;
  return [...new Set(form.unions.flatMap(({ branches }) => branches.flatMap((branch) => meantKinds(branch.form))))];
});

/** Before `itemSchema`, authors described a stream as an array, or by the schema of one item. */
export function itemSchemaOf({ schema = true, itemSchema }: Content, context: SchemaContext): Schema {
  if (itemSchema !== undefined) return itemSchema;
  const { sources } = formOf(schema, context);
  const isList = sources.some(({ type, items }) => type?.includes("array") ?? items !== undefined);
  return isList ? (sources.findLast(({ items }) => items !== undefined)?.items ?? true) : schema;
}

/** What a view calls a media type. Those that differ only in a parameter go by their whole text. */
export function mediaTypeOf({ mediaType, parameters, declaredAs }: Content): string {
  return parameters ? declaredAs : mediaType;
}
