import { notPromise } from "../../http/awaitable.js";
import { BINARY_TYPE, essence, isJson, JSON_TYPE, registeredFor } from "../../http/media-type.js";
import { contentFor } from "../content-for.js";
import type { ReplyContent } from "../operation.js";
import type { RenderedReply } from "../../http/reply.js";
import type { Renderer, WireSettings } from "../settings.js";
import { withBorrowedWriter } from "./borrow.js";
import { checkedJson, sentJson } from "./check-reply.js";
import { checkHeader } from "./headers.js";
import { isTyped, sentValue, type Written } from "./written.js";
import { BodyStream, isStream, streamOfBlob, toBytes } from "./streams.js";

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
  sharesBytes?: boolean,
): RenderedReply["body"] {
  const wanted = chosen === undefined ? negotiated : checkHeader("content-type", chosen);
  const matching = declared && wanted !== undefined ? contentFor(declared, wanted) : undefined;
  if (settings.replyValidation && declared && chosen && !matching) {
    throw new Error(`The media type ${essence(wanted!)} is not declared for this status.`);
  }
  // An undeclared type still gets the rules of a declared one, so that nothing `writeOnly` is sent.
  let content = matching ?? declared?.[0];
  if (
    content &&
    declared!.length > 1 &&
    typeof body === "object" &&
    body !== null &&
    (content.items || !isBinary(body))
  ) {
    content = withBorrowedWriter(body, content, declared!);
  }
  let contentType =
    chosen === undefined || chosen === content?.mediaType ? (content?.contentType ?? content?.mediaType) : chosen;
  if (contentType !== JSON_TYPE && (contentType === undefined || essence(contentType).includes("*"))) {
    const rendered = negotiated && !negotiated.includes("*") && registeredFor(settings.renderers, negotiated);
    contentType = rendered && (matching || !declared) ? negotiated : naturalType(body, contentType);
  }
  headers["content-type"] = contentType;
  return encode(body, headers, essence(contentType), content, settings, sharesBytes);
}

/** The type of a body for which the description has none, or only a range. */
function naturalType(body: unknown, range: string = ""): string {
  if (range.endsWith("+json")) return JSON_TYPE;
  if (typeof body === "string" || (range === "text/*" && isStream(body))) return "text/plain";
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
  sharesBytes?: boolean,
): RenderedReply["body"] {
  const renderer = registeredFor(settings.renderers, mediaType);
  if (typeof body === "string") {
    if (content?.verbatim || (content?.write && !isTyped(content))) return withCharset(body, headers, mediaType);
  } else if (typeof body === "object" && body !== null) {
    // Bytes would pass the encoder by.
    if (
      isTyped(content) &&
      content?.validate &&
      (content.items ? !isStream(body) && isBinary(body) : isJson(content.mediaType) && isBinary(body))
    ) {
      throw new Error("The body must be a value of its schema. Return a Response to send bytes.");
    }
    if (ArrayBuffer.isView(body)) return toBytes(body);
    if (isBlob(body)) return Object.assign(streamOfBlob(body, headers), { blob: body });
    if (isStream(body) && !content?.items) {
      const stream = new BodyStream(body);
      // Bytes may be in the charset that is stated.
      const needsCharset = content?.text && !/charset=/i.test(headers["content-type"] as string);
      return needsCharset ? withCharset(stream, headers, mediaType) : stream;
    }
    if (content?.write && (content.items || !renderer)) return content.write(body, content, headers, settings);
  }

  if (!renderer && isJson(mediaType)) {
    if (!sharesBytes || !content?.writer || settings.replyValidation) return sentJson(body, content ?? {}, settings);
    return content.writer.textOrBytes(body, { context: settings.requestValidation });
  }
  const value = sentValue(body, content ?? {}, settings.requestValidation);
  const context = settings.replyValidation;
  if (!renderer && typeof value === "object" && value !== null) {
    throw new Error(`An object cannot be sent as ${mediaType}. Return text or bytes, or add to \`renderers\`.`);
  }
  if (context && content?.validate) checkedJson(value, content.validate, context);
  const written = renderer ? render(renderer, value, mediaType) : String(value);
  return typeof written === "string" ? withCharset(written, headers, mediaType) : written;
}

const render = (renderer: Renderer, value: Written, mediaType: string): string | Uint8Array =>
  notPromise(renderer(value, mediaType), "What a renderer gives");

/** Text is always sent as UTF-8, whatever the description says. */
export function withCharset<Text>(text: Text, headers: Headers, mediaType: string): Text {
  const given = headers["content-type"] as string;
  const others = given.replace(/;\s*charset=[^;]*/i, "");
  if (mediaType.startsWith("text/") || others !== given) headers["content-type"] = `${others}; charset=utf-8`;
  return text;
}
