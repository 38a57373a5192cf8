import type { ReplyContent } from "../operation.js";
import type { ServerSentEvent } from "../reply.js";
import type { WireSettings } from "../wire-settings.js";
import { checkBody, checkJson } from "./check-reply.js";
import { stringifyJson, textOf } from "./json-text.js";

type Encoder = (item: unknown) => unknown;

/** How each item of a streamed reply is written, if the type is one of items. Bytes are taken as already written. */
export function itemEncoder(
  mediaType: string,
  content: ReplyContent | undefined,
  settings: WireSettings,
): Encoder | undefined {
  const kind = content ? content.items : kindOf(mediaType);
  if (!kind) return undefined;
  // RFC 7464 starts each item with a record separator.
  const start = mediaType.endsWith("json-seq") ? "\x1e" : "";
  return (given) => {
    if (ArrayBuffer.isView(given)) return given;
    const item = content?.send ? content.send(given, settings.requestValidation) : given;
    if (kind === "events") return eventText(item as ServerSentEvent<unknown>, content, settings);
    return `${start}${checkJson(stringifyJson(item), content?.validate, settings.replyValidation)}\n`;
  };
}

function kindOf(mediaType: string): ReplyContent["items"] {
  if (mediaType === "text/event-stream") return "events";
  return /(?:jsonl|ndjson|json-seq)$/.test(mediaType) ? "json" : undefined;
}

/** HTML Standard §9.2.5. */
function eventText(
  { data, event, id, retry }: ServerSentEvent<unknown>,
  content: ReplyContent | undefined,
  { requestValidation, replyValidation: context }: WireSettings,
): string {
  if (data === undefined) throw new Error("A server-sent event is an object with `data`.");
  if (/[\r\n]/.test(`${event}${id}`) || `${id}`.includes("\0") || !/^\d+$/.test(`${retry ?? 0}`)) {
    throw new Error("A server-sent event's `event` and `id` must be one line, and its `retry` a whole number.");
  }
  const json = content?.data;
  const text = json
    ? checkJson(stringifyJson(json.send ? json.send(data, requestValidation) : data), json.validate, context)
    : textOf(data);
  const fields = Object.entries({ event, id, retry }).filter(([, value]) => value !== undefined);
  checkBody({ ...Object.fromEntries(fields), data: text }, content?.validate, context);
  const lines = [...fields, ...text.split(/\r\n?|\n/).map((line) => ["data", line])];
  return `${lines.map(([name, value]) => `${name}: ${value}\n`).join("")}\n`;
}
