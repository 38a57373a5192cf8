import type { ReplyContent, ReplyWriter, Sending } from "../operation.js";
import { notPromise } from "../../http/awaitable.js";
import type { ServerSentEvent } from "../../http/reply.js";
import { eventFields, writeEvent } from "../bodies/write-event.js";
import type { WireSettings } from "../settings.js";
import { checkValue, sentJson } from "./check-reply.js";
import { textOf } from "./json-text.js";
import { isTyped, sentValue } from "./written.js";
import { BodyStream, isStream, streamFrom, toBytes } from "./streams.js";

type EventOrComment = Partial<ServerSentEvent<unknown>> & { comment?: unknown };

/** Writes JSON Lines, or a JSON text sequence (RFC 7464). */
export const writeJsonLines: ReplyWriter = (body, content, _headers, settings) => {
  const start = content.mediaType.endsWith("json-seq") ? "\x1e" : "";
  return writeItems(body, content, (item) => `${start}${sentJson(item, content, settings)}\n`);
};

/** Writes server-sent events (HTML Standard §9.2.5). */
export const writeEvents: ReplyWriter = (body, content, headers, settings) => {
  headers["cache-control"] ??= "no-cache";
  // nginx holds small events back unless it is told not to.
  headers["x-accel-buffering"] ??= "no";
  const events = writeItems(body, content.data ?? content, (item) =>
    eventText((item ?? {}) as EventOrComment, content, settings),
  );
  return settings.heartbeatSeconds ? withHeartbeat(events, settings.heartbeatSeconds) : events;
};

/** Proxies close a connection that stays quiet, and only a write shows that a client has vanished. */
function withHeartbeat(events: BodyStream, seconds: number): BodyStream {
  let isBetweenEvents = true;
  return streamFrom({
    async next() {
      if (isBetweenEvents && !(await events.peek(seconds * 1000))) return { value: toBytes(": keep-alive\n\n") };
      const step = await events.next();
      // Bytes that the view has written itself may stop inside an event.
      if (step.value?.length) isBetweenEvents = /\n\r?\n$/.test(String.fromCharCode(...step.value.subarray(-3)));
      return step;
    },
    return: () => events.return(),
  });
}

/** Bytes are taken as items that are already written, unless they would pass an encoder by. */
function writeItems(body: object, rules: Sending | undefined, write: (item: unknown) => string): BodyStream {
  if (!isStream(body) && !(Symbol.iterator in body)) throw new Error("The body must be an async iterable of items.");
  return new BodyStream(body as Iterable<unknown>, (item) => {
    if (!ArrayBuffer.isView(item)) return write(item);
    if (isTyped(rules)) throw new Error("An item must be a value of its schema, not bytes.");
    return item;
  });
}

function eventText(event: EventOrComment, content: ReplyContent, settings: WireSettings): string {
  const { data: anyData, events, validate } = content;
  const { comment } = event;
  const data = notPromise(event.data, "An event's data");
  const { replyValidation } = settings;
  if (data === undefined) {
    if (typeof comment === "string") return `: ${comment.replace(/\r\n?|\n/g, "\n: ")}\n\n`;
    throw new Error("A server-sent event must be an object with `data`, or with `comment`.");
  }
  const fields = eventFields(event);
  // A client takes an event without a type for a `message`.
  const type = event.event || "message";
  // Where some types of event have text, the view may give any as finished text.
  const isText = !anyData && typeof data !== "object";
  const json = events && !isText ? (events.named.get(type) ?? events.others) : anyData;
  if (anyData && !json && (isTyped(anyData) || replyValidation))
    throw new Error(`The event ${JSON.stringify(type)} is not declared.`);
  const text =
    (json ?? anyData)
      ? sentJson(data, (json ?? anyData)!, settings, "event data")
      : textOf(sentValue(data, content, settings.requestValidation, "event data"));
  if (replyValidation) checkValue({ ...Object.fromEntries(fields), data: text }, validate, replyValidation, "event");
  return writeEvent(fields, text);
}
