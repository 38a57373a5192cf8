/** The bodies that a mock can send for one media type of a reply. */
import type { Content, Example, Json, Schema } from "../../load/document.js";
import { type BodyKind, kindOf, valueKindOf } from "../../model/media.js";
import type { SchemaContext } from "../../schema/context.js";
import { formOf } from "../../schema/normal-form.js";
import { eventStream, lineStream } from "./streams.js";
import { textOf } from "./texts.js";
import { reportInvalid, sampleOf, validValue } from "./examples.js";

export type Payload = { value: Json } | { items: Json[] } | { base64: string };

export type MockBody = { mediaType: string; sentAs?: string; example?: string } & Payload;

/** How one kind of content is made. */
export interface PayloadMaker {
  /** Undefined if the example is not valid. */
  fromExample(example: Example): Payload | undefined;
  fromSchema(): Payload;
}

/** A transparent image of one pixel, so that a page can show what it gets. */
const PNG = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAAC0lEQVR4nGNgAAIAAAUAAXpeqz8AAAAASUVORK5CYII=";

/** The valid examples, in their order, and then what the schema gives under the name of each that is not valid. */
export function bodiesOf(content: Content, context: SchemaContext): MockBody[] {
  const kind = kindOf(content, context);
  const { mediaType } = content;
  const sentAs = typeToSend(mediaType, kind);
  const maker = makerOf(content, kind, sentAs ?? mediaType, context);
  const body = (example: string | undefined, payload: Payload): MockBody => ({
    mediaType,
    ...(sentAs !== undefined && { sentAs }),
    ...(example !== undefined && { example }),
    ...payload,
  });

  const valid: MockBody[] = [];
  const replaced: MockBody[] = [];
  for (const example of content.examples) {
    const payload = maker.fromExample(example);
    if (!payload) reportInvalid(example, context);
    (payload ? valid : replaced).push(body(example.name, payload ?? maker.fromSchema()));
  }
  return content.examples.length > 0 ? [...valid, ...replaced] : [body(undefined, maker.fromSchema())];
}

function typeToSend(mediaType: string, kind: BodyKind): string | undefined {
  if (!mediaType.includes("*")) return undefined;
  const [type, subtype = "*"] = mediaType.split("/");
  const isOpen = type === "*" || type === "application";
  if (subtype !== "*") return mediaType.replace(/^\*/, "application").replaceAll("*", "example");
  if (kind === "json") return "application/json";
  if (type === "text" || (type === "*" && kind !== "binary")) return "text/plain";
  return isOpen ? "application/octet-stream" : type === "image" ? "image/png" : `${type}/example`;
}

function makerOf(content: Content, kind: BodyKind, mediaType: string, context: SchemaContext): PayloadMaker {
  if (kind === "lines") return lineStream(content, context);
  if (kind === "events") return eventStream(content, context);
  if (kind === "binary") return binaryMaker(mediaType);

  const schema = content.schema ?? true;
  const { reference, bases } = formOf(schema, context);
  const id = (reference ?? bases[0])?.id;
  const root = id === undefined ? "root" : context.definitions.get(id)!.name;
  const finish = (value: Json): Payload => {
    const isDocument = kind === "other" || (kind === "text" && typeof value === "object");
    return { value: isDocument ? textOf(value, mediaType, root) : value };
  };
  return {
    fromExample(example) {
      // An example of XML or the like is the finished text, of which the schema says nothing.
      if (kind === "other" && typeof example.value === "string") return { value: example.value };
      const value = validValue(example, schema, context);
      return value === undefined ? undefined : finish(value);
    },
    fromSchema: () => {
      const isPlainText = kind === "text" && valueKindOf(schema, context) === "any";
      return finish(sampleOf(isPlainText ? [schema, TEXT] : [schema], content, context));
    },
  };
}

const TEXT: Schema = { type: ["string"] };

/** An example cannot hold an image's bytes, only describe them. */
function binaryMaker(mediaType: string): PayloadMaker {
  const image = mediaType === "image/png" ? { base64: PNG } : undefined;
  return {
    fromExample: ({ value }) => image ?? { value: textOf(value, mediaType, "root") },
    fromSchema: () => image ?? { value: "binary" },
  };
}
