/** A value as the content of a request or a reply. */
import { isObject } from "#runtime/validation/json-types";
import { writeForm } from "#runtime/wire/parameters/write/write-parameters";
import { writeMultipart } from "#runtime/wire/replies/write-forms";
import type { WireSettings } from "#runtime/wire/settings";
import type { Content, Json } from "../../load/document.js";
import { kindOf } from "../../model/media.js";
import type { SchemaContext } from "../../schema/context.js";
import type { Form } from "../../schema/form.js";
import { formOf } from "../../schema/normal-form.js";
import { textOf } from "../../values/mocks/texts.js";

export interface WrittenContent {
  type: string;
  text: string;
}

/** A fixed one, so that the same descriptions give the same report. */
const BOUNDARY = "viewsmith-boundary";

function concreteType(content: Content, context: SchemaContext): string {
  const { mediaType } = content;
  if (!mediaType.includes("*")) return mediaType;
  const isJson = kindOf(content, context) === "json";
  if (mediaType === "*/*") return isJson ? "application/json" : "application/octet-stream";
  return mediaType
    .replace(/\*$/, isJson ? "json" : mediaType === "text/*" ? "plain" : "example")
    .replace("*", "example");
}

/** For all but multipart content, which is shown as JSON. The value of a stream of items is one item. */
export function writeText(content: Content, value: Json, context: SchemaContext): WrittenContent {
  const written = writeBare(content, value, context);
  // Its parameters tell it from another of the same type.
  return content.parameters && !content.mediaType.includes("*") ? { ...written, type: content.declaredAs } : written;
}

function writeBare(content: Content, value: Json, context: SchemaContext): WrittenContent {
  const type = concreteType(content, context);
  const kind = kindOf(content, context);
  if (kind === "json") return { type, text: JSON.stringify(value) };
  if (kind === "lines") return { type, text: `${type.endsWith("json-seq") ? "\x1e" : ""}${JSON.stringify(value)}\n` };
  if (kind === "form" && isObject(value)) return { type, text: writeForm(value, content.encoding) };
  if (kind !== "events") return { type, text: textOf(value, type, "root") };
  const fields = Object.entries(isObject(value) && "data" in value ? value : { data: value }).flatMap(([name, field]) =>
    textOf(field as Json, type, "")
      .split("\n")
      .map((line) => `${name}: ${line}\n`),
  );
  return { type, text: `${fields.join("")}\n` };
}

export async function writeContent(content: Content, value: Json, context: SchemaContext): Promise<WrittenContent> {
  if (kindOf(content, context) !== "multipart" || !isObject(value)) return writeText(content, value, context);
  const { properties } = formOf(content.schema ?? true, context).object;
  const fields = Object.entries(value).map(([name, field]) => {
    const type = content.encoding[name]?.contentType?.split(",")[0]!.replace("*", "example");
    return [name, withFiles(field as Json, properties.get(name)?.form, type)];
  });
  const headers: Record<string, string> = {};
  const stream = writeMultipart(
    Object.fromEntries(fields),
    { mediaType: content.mediaType },
    headers,
    {} as WireSettings,
  );
  const text = await new Response(stream as ReadableStream).text();
  const [type, boundary] = headers["content-type"]!.split("; boundary=");
  return { type: `${type}; boundary=${BOUNDARY}`, text: text.replaceAll(boundary!, BOUNDARY) };
}

function withFiles(value: Json, form: Form | undefined, type: string | undefined): unknown {
  if (Array.isArray(value)) return value.map((item: Json) => withFiles(item, form?.array.items, type));
  return typeof value === "string" && form?.string.isBinary ? new File([value], "file", { type }) : value;
}
