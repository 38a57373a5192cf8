import type { ReplyContent, ReplyWriter } from "../operation.js";
import type { ServerSentEvent } from "../../http/reply.js";
import type { WireSettings } from "../settings.js";
import { checkedJson, checkValue } from "./check-reply.js";
import { textOf } from "./json-text.js";
import { BodyStream, isStream } from "./streams.js";

/** Writes JSON Lines, or a JSON text sequence (RFC 7464). */
export const writeJsonLines: ReplyWriter = (body, { mediaType, send, validate }, _headers, settings) => {
  const start = mediaType.endsWith("json-seq") ? "\x1e" : "";
  return writeItems(body, (item) => {
    const value = send ? send(item, settings.requestValidation) : item;
    return `${start}${checkedJson(value, validate, settings.replyValidation)}\n`;
  });
};

/** Writes server-sent events (HTML Standard §9.2.5). */
export const writeEvents: ReplyWriter = (body, content, headers, settings) => {
  headers["cache-control"] ??= "no-cache";
  return writeItems(body, (item) => eventText((item ?? {}) as Partial<ServerSentEvent<unknown>>, content, settings));
};

/** Bytes are taken as items that are already written. */
function writeItems(body: object, write: (item: unknown) => string): AsyncIterable<Uint8Array> {
  if (!isStream(body) && !(Symbol.iterator in body)) throw new Error("The body must be an async iterable of items.");
  return new BodyStream(body as Iterable<unknown>, (item) => (ArrayBuffer.isView(item) ? item : write(item)));
}

function eventText(
  { data, event, id, retry }: Partial<ServerSentEvent<unknown>>,
  { data: json, validate }: ReplyContent,
  { requestValidation, replyValidation }: WireSettings,
): string {
  if (data === undefined) throw new Error("A server-sent event must be an object with `data`.");
  if (/[\r\n]/.test(`${event}${id}`) || `${id}`.includes("\0") || !/^\d+$/.test(`${retry ?? 0}`)) {
    throw new Error("A server-sent event's `event` and `id` must be one line, and its `retry` a whole number.");
  }
  const value = json?.send ? json.send(data, requestValidation) : data;
  const text = json ? checkedJson(value, json.validate, replyValidation, "event data") : textOf(value);
  const fields = Object.entries({ event, id, retry }).filter(([, field]) => field !== undefined && field !== null);
  if (replyValidation) checkValue({ ...Object.fromEntries(fields), data: text }, validate, replyValidation, "event");
  const lines = [...fields, ...text.split(/\r\n?|\n/).map((line) => ["data", line])];
  return `${lines.map(([name, field]) => `${name}: ${field}\n`).join("")}\n`;
}
