import { isJson, registeredFor } from "../../http/media-type.js";
import type { ReplyContent } from "../operation.js";
import type { WireSettings } from "../settings.js";
import { isTyped, sentValue } from "./written.js";
import { isStream } from "./streams.js";

/** Text, bytes and streams can be sent as any type. Other objects need JSON, a form or a renderer. */
export function canWrite(
  body: unknown,
  content: ReplyContent,
  declared: readonly ReplyContent[],
  settings: WireSettings,
): boolean {
  const { mediaType, write, verbatim } = content;
  // Beside text, a stream is that text: it is no value of the JSON's schema.
  if (isJson(mediaType) && !verbatim && !write && isStream(body)) return !declared.some(({ text }) => text);
  if (isJson(mediaType) || !isData(body) || write || mediaType.includes("*")) return true;
  // A sender may make text of an object, such as of a `Date`.
  return (
    !!registeredFor(settings.renderers, mediaType) ||
    (!verbatim &&
      !isTyped(content) &&
      !!(content.send ?? content.writer) &&
      typeof (body as Partial<Date>).toJSON?.() === "string" &&
      !isData(sentValue(body, content)))
  );
}

export function isData(body: unknown): boolean {
  if (typeof body !== "object" || body === null || ArrayBuffer.isView(body)) return false;
  return (
    !(Symbol.asyncIterator in body) && !("getReader" in body) && typeof (body as Partial<Blob>).stream !== "function"
  );
}
