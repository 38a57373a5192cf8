import type { BodyReader } from "../operation.js";
import { refusalOf } from "../parameters/faults.js";
import type { ServerSentEvent } from "../../http/reply.js";
import { validateBody, bodyText } from "./content.js";
import { CARRIAGE_RETURN, itemChunks, itemTooLarge, LINE_FEED, RecordSplitter } from "./records.js";

/** Reads server-sent events (HTML Standard §9.2.6). Each is checked when the view takes it. */
export const readEvents: BodyReader = (incoming, content, settings, fillDefaults) => {
  const events = parseEvents(itemChunks(incoming, settings.limits), settings.limits.bodyBytes, () => {
    throw refusalOf("body", "must end its last event with an empty line");
  });
  return (async function* (): AsyncGenerator<unknown> {
    let count = 0;
    for await (const value of events) {
      yield validateBody({ value, faults: undefined }, content, settings, fillDefaults, `/${count++}`);
    }
  })();
};

/**
 * `cut` gets the event within which the content stops. `withoutData` gets each block that is no event, whose
 * `id` and `retry` still count for a client.
 */
export async function* parseEvents(
  chunks: AsyncIterable<Uint8Array>,
  limit: number,
  cut: (event: ServerSentEvent) => void,
  withoutData?: (fields: Partial<ServerSentEvent>) => void,
  textOf: (line: Uint8Array) => string = bodyText,
): AsyncGenerator<ServerSentEvent> {
  const splitter = new RecordSplitter(limit);
  let event: Partial<ServerSentEvent> = {};
  let size = 0;
  let previousEnd = 0;
  for await (const chunk of chunks) {
    for (const [line, end] of splitter.split(chunk, LINE_FEED, CARRIAGE_RETURN)) {
      const completesPair = line.length === 0 && end === LINE_FEED && previousEnd === CARRIAGE_RETURN;
      previousEnd = end;
      if (completesPair) continue;
      if (line.length > 0) {
        if (addField(event, textOf(line)) && (size += line.length) > limit) throw itemTooLarge(limit);
        continue;
      }
      if (event.data !== undefined) yield event as ServerSentEvent;
      else withoutData?.(event);
      event = {};
      size = 0;
    }
  }
  // A browser drops an event that has no end. Here its sender would never learn of that.
  addField(event, textOf(splitter.rest()));
  if (event.data !== undefined) cut(event as ServerSentEvent);
}

/** Gives false for a comment or an unknown field, which are ignored. */
function addField(event: Partial<ServerSentEvent>, line: string): boolean {
  const [, name, value = ""] = /^(data|event|id|retry)(?:: ?(.*))?$/s.exec(line) ?? [];
  if (name === "data") event.data = event.data === undefined ? value : `${event.data}\n${value}`;
  else if (name === "event") event.event = value;
  else if (name === "id" && !value.includes("\0")) event.id = value;
  else if (name === "retry" && /^\d{1,15}$/.test(value)) event.retry = Number(value);
  return name !== undefined;
}
