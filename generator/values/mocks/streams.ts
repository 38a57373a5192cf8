/** The items of a mocked stream: JSON Lines, or server-sent events. */
import type { Content, Json, Schema } from "../../load/document.js";
import { eventsOf } from "../../model/events.js";
import { itemSchemaOf } from "../../model/media.js";
import type { SchemaContext } from "../../schema/context.js";
import type { PayloadMaker } from "./bodies.js";
import { isValidReply, parsed, sampleOf } from "./examples.js";

type Event = { readonly [field: string]: Json };

/** An example may be the stream as text, a list of its items, or one item. */
function itemsOf(
  value: Json,
  fromText: (text: string) => Json[],
  isValid: (item: Json) => boolean,
): Json[] | undefined {
  const readings = [...(typeof value === "string" ? [fromText(value)] : Array.isArray(value) ? [value] : []), [value]];
  return readings.find((items) => items.length > 0 && items.every(isValid));
}

export function lineStream(content: Content, context: SchemaContext): PayloadMaker {
  const schema = itemSchemaOf(content, context);
  return {
    fromExample({ value }) {
      const items = itemsOf(value, readLines, (item) => isValidReply(schema, item, context));
      return items && { items };
    },
    fromSchema: () => ({ items: [sampleOf([schema], content, context)] }),
  };
}

/** Nothing unless all of the text is JSON. In RFC 7464's sequences a record separator starts each value. */
function readLines(text: string): Json[] {
  const lines = text.split(text.includes("\u001e") ? "\u001e" : "\n").filter((line) => line.trim() !== "");
  const items = lines.flatMap(parsed);
  return items.length === lines.length ? items : parsed(text);
}

export function eventStream(content: Content, context: SchemaContext): PayloadMaker {
  const { wire = true, data, kinds } = eventsOf(content, context);
  const isValid = (event: Event): boolean =>
    Object.hasOwn(event, "data") &&
    (data === undefined || isValidReply(data, event["data"]!, context)) &&
    isValidReply(
      wire,
      { ...event, data: data === undefined ? event["data"]! : JSON.stringify(event["data"]) },
      context,
    );
  /** The event that a value stands for: itself, itself with its data parsed, or one with that value as its data. */
  const eventOf = (value: Json): Event | undefined => {
    const whole = isEvent(value) ? [value] : [];
    const withParsedData = whole.flatMap((event) =>
      data !== undefined && typeof event["data"] === "string"
        ? parsed(event["data"]).map((json) => ({ ...event, data: json }))
        : [],
    );
    return [...withParsedData, ...whole, { data: value }]
      .map((event) => (data === undefined ? { ...event, data: asText(event["data"]!) } : event))
      .find(isValid);
  };

  return {
    fromExample({ value }) {
      const items = itemsOf(value, readEvents, (item) => eventOf(item) !== undefined);
      return items && { items: items.map((item) => eventOf(item)!) };
    },
    fromSchema() {
      const { form, data: payload } = kinds[0]!;
      const parts = form?.sources ?? [];
      const frame = parts.length > 0 ? sampleOf([...parts, HAS_DATA], content, context) : undefined;
      const event = frame !== undefined && isObject(frame) ? frame : { data: "string" };
      const value = payload === undefined ? event["data"]! : sampleOf([payload], content, context);
      const fields = Object.entries(event).filter(([field]) => FIELDS.includes(field));
      return { items: [{ ...Object.fromEntries(fields), data: data === undefined ? asText(value) : value }] };
    },
  };
}

const FIELDS = ["data", "event", "id", "retry"];
const HAS_DATA: Schema = { required: ["data"] };

const asText = (value: Json): string => (typeof value === "string" ? value : JSON.stringify(value));

const isObject = (value: Json): value is Event => typeof value === "object" && value !== null && !Array.isArray(value);

function isEvent(value: Json): value is Event {
  return isObject(value) && Object.hasOwn(value, "data") && Object.keys(value).every((key) => FIELDS.includes(key));
}

/** HTML §9.2.6, for a stream that is all there. */
function readEvents(text: string): Event[] {
  return text.split(/(?:\r?\n){2,}/).flatMap((lines) => {
    const event: Record<string, Json> = {};
    for (const [, field = "", value = ""] of lines.matchAll(/^(data|event|id|retry): ?(.*)$/gm)) {
      if (field === "data" && "data" in event) event[field] += `\n${value}`;
      else if (field !== "retry") event[field] = value;
      else if (/^\d+$/.test(value)) event[field] = Number(value);
    }
    return "data" in event ? [event] : [];
  });
}
