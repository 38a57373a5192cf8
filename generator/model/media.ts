/** Decides from a media type and its schema what kind of value a body is. */
import type { Content, JsonType, Schema } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import { partsOf } from "../schema/types/parts.js";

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
  const parts = partsOf([schema], context);
  const isStream = LINES_TYPE.test(mediaType);
  if (isStream && itemSchema !== undefined) return "lines";
  if (parts.some(({ format }) => format === "binary")) return "binary";
  if (isJson(mediaType)) return "json";
  if (mediaType === "application/x-www-form-urlencoded") return "form";
  if (mediaType === "multipart/form-data") return "multipart";

  const value = valueKindOf(schema, context, new Set());
  if (isStream) return value === "string" ? "text" : "lines";
  if (parts.some(({ format, contentEncoding }) => format === "byte" || contentEncoding !== undefined)) return "text";
  if (OPAQUE_TYPE.test(mediaType)) return "binary";
  // A range with a schema for more than text, as in Kubernetes or Spring, is how those tools say JSON.
  if (/^(?:\*|application)\/\*$/.test(mediaType) && value !== "any" && value !== "string") return "json";
  if (value === "structured") return "other";
  if (value === "any") return XML_TYPE.test(mediaType) ? "other" : TEXT_TYPE.test(mediaType) ? "text" : "binary";
  const isFile = parts.some(({ contentMediaType }) => contentMediaType !== undefined) && !TEXT_TYPE.test(mediaType);
  return isFile ? "binary" : "text";
}

/** A stream is not checked, so it cannot stand for a number, or for text that must meet a rule. */
export function mayStreamText(kind: BodyKind, schema: Schema, context: SchemaContext): boolean {
  if (kind !== "text") return kind === "other";
  const rules = partsOf([schema], context).flatMap((part) => [part.enum, part.const, part.pattern, part.maxLength]);
  return valueKindOf(schema, context) !== "scalar" && rules.every((rule) => rule === undefined);
}

export type ValueKind = "any" | "string" | "scalar" | "structured";

const BY_WIDTH: readonly ValueKind[] = ["structured", "scalar", "string"];
const kindOfType = (type: JsonType): ValueKind =>
  type === "object" || type === "array"
    ? "structured"
    : type === "string"
      ? "string"
      : type === "null"
        ? "any"
        : "scalar";

/** The most that a schema asks of a value: more than text can hold, a number or a boolean, text, or nothing. */
export function valueKindOf(schema: Schema, context: SchemaContext, seen: Set<Schema> = new Set()): ValueKind {
  if (seen.has(schema)) return "any";
  seen.add(schema);
  const kinds = partsOf([schema], context).flatMap((part): ValueKind[] => {
    if (part.type) return part.type.map(kindOfType);
    if (part.properties ?? part.required ?? part.additionalProperties ?? part.items) return ["structured"];
    const values = part.enum ?? (part.const === undefined ? undefined : [part.const]);
    if (values) return values.map((each) => (each === null ? "any" : kindOfType(typeof each as JsonType)));
    return [...(part.anyOf ?? []), ...(part.oneOf ?? [])].map((branch) => valueKindOf(branch, context, seen));
  });
  return BY_WIDTH.find((kind) => kinds.includes(kind)) ?? "any";
}

/** Before `itemSchema`, authors described a stream as an array, or by the schema of one item. */
export function itemSchemaOf({ schema = true, itemSchema }: Content, context: SchemaContext): Schema {
  if (itemSchema !== undefined) return itemSchema;
  const parts = partsOf([schema], context);
  const isList = parts.some(({ type, items }) => type?.includes("array") ?? items !== undefined);
  return isList ? (parts.findLast(({ items }) => items !== undefined)?.items ?? true) : schema;
}
