import { BINARY_TYPE, essence, FORM_TYPE, isJson, JSON_TYPE, mostSpecific, registeredFor } from "../media-type.js";
import type { ReplyContent } from "../operation.js";
import type { RenderedReply } from "../reply.js";
import type { WireSettings } from "../wire-settings.js";
import { checkBody, checkJson } from "./check-reply.js";
import { formText, multipartBlob } from "./forms.js";
import { checkHeader } from "./headers.js";
import { itemEncoder } from "./items.js";
import { stringifyJson, textOf } from "./json-text.js";
import { isStream, streamOf, toBytes } from "./streams.js";

type Headers = RenderedReply["headers"];

/**
 * Writes a body, and sets the headers that describe it.
 * Its type is the one that the view has `chosen`, else the negotiated one, else the first that is declared.
 */
export function renderContent(
  body: unknown,
  headers: Headers,
  declared: readonly ReplyContent[] | undefined,
  chosen: string | undefined,
  negotiated: string | undefined,
  settings: WireSettings,
): RenderedReply["body"] {
  const wanted = chosen === undefined ? negotiated : essence(checkHeader("content-type", chosen));
  const matching = declared && wanted !== undefined ? mostSpecific(declared, wanted) : undefined;
  if (settings.replyValidation && declared && chosen && !matching) {
    throw new Error(`the description does not declare the media type ${wanted} for it.`);
  }
  // An undeclared type still gets the rules of a declared one, so that nothing `writeOnly` is sent.
  const content = matching ?? declared?.[0];
  let contentType =
    chosen === undefined || chosen === content?.mediaType ? (content?.contentType ?? content?.mediaType) : chosen;
  if (contentType !== JSON_TYPE && (contentType === undefined || essence(contentType).includes("*"))) {
    const rendered = negotiated && !negotiated.includes("*") && registeredFor(settings.renderers, negotiated);
    contentType = rendered && (matching || !declared) ? negotiated : naturalType(body, contentType);
  }
  headers["content-type"] = contentType;
  return encode(body, headers, essence(contentType), content, settings);
}

/** The type of a body for which the description has none, or only a range. */
function naturalType(body: unknown, range: string = ""): string {
  if (range.endsWith("+json")) return JSON_TYPE;
  if (typeof body === "string") return "text/plain";
  return isBinary(body) ? (body as Partial<Blob>).type || BINARY_TYPE : JSON_TYPE;
}

function isBinary(body: unknown): boolean {
  return ArrayBuffer.isView(body) || isStream(body) || isBlob(body);
}

function isBlob(body: unknown): body is Blob {
  return typeof (body as Partial<Blob> | null)?.stream === "function";
}

function encode(
  body: unknown,
  headers: Headers,
  mediaType: string,
  content: ReplyContent | undefined,
  settings: WireSettings,
): RenderedReply["body"] {
  if (isStream(body) || (content?.items && Array.isArray(body))) {
    if (mediaType === "text/event-stream") headers["cache-control"] ??= "no-cache";
    return streamOf(body, itemEncoder(mediaType, content, settings));
  }
  if (isBlob(body)) return blobContent(body, headers);
  if (ArrayBuffer.isView(body)) return toBytes(body);
  if (typeof body === "string" && (content?.verbatim || content?.items)) return withCharset(body, headers, mediaType);

  const value = content?.send ? content.send(body, settings.requestValidation) : body;
  const validate = content?.validate;
  const context = settings.replyValidation;
  const renderer = registeredFor(settings.renderers, mediaType);
  if (!renderer && isJson(mediaType)) return checkJson(stringifyJson(value), validate, context);

  const needsEncoding = !renderer && typeof value === "object" && value !== null;
  if (needsEncoding && mediaType.startsWith("multipart/")) {
    checkBody(value, validate, context);
    const boundary = crypto.randomUUID();
    headers["content-type"] = `${mediaType}; boundary=${boundary}`;
    return blobContent(multipartBlob(value, boundary), headers);
  }
  if (needsEncoding && mediaType !== FORM_TYPE) {
    throw new Error(`an object cannot be sent as ${mediaType}. Return text or bytes, or add one to \`renderers\`.`);
  }
  if (context) checkJson(stringifyJson(value), validate, context);
  const written = renderer ? renderer(value, mediaType) : needsEncoding ? formText(value) : textOf(value);
  return typeof written === "string" ? withCharset(written, headers, mediaType) : written;
}

function blobContent(blob: Blob, headers: Headers): RenderedReply["body"] {
  headers["content-length"] = String(blob.size);
  return streamOf(blob.stream());
}

/** Text is always sent as UTF-8, whatever the description says. */
function withCharset(text: string, headers: Headers, mediaType: string): string {
  const given = headers["content-type"] as string;
  const others = given.replace(/;\s*charset=[^;]*/i, "");
  if (mediaType.startsWith("text/") || others !== given) headers["content-type"] = `${others}; charset=utf-8`;
  return text;
}
