/** What a `text/event-stream` carries. */
import { type Code, code, join, LINE_WIDTH, list } from "../code/code.js";
import { typeKey } from "../code/escape.js";
import type { Content, Schema, SchemaObject } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import { typeFor } from "../schema/types.js";
import { partsOf, propertiesOf, requiredOf } from "../schema/types/parts.js";
import { isJson, itemSchemaOf, valueKindOf } from "./media.js";
import type { Place } from "./module.js";

const EVENT_FIELDS = ["data", "event", "id", "retry"];

interface EventKind {
  /** The schema of the JSON in its `data`; undefined for text. */
  data: Schema | undefined;
  parts: SchemaObject[];
}

export interface Events {
  /** Checks an event as it is on the wire, where `data` is text. */
  wire: Schema | undefined;
  /** Checks the value of `data`, where all events send JSON. */
  data: Schema | undefined;
  kinds: EventKind[];
}

/** `itemSchema` describes the whole event (OpenAPI 3.2 §4.14.4). Older descriptions may give only its data. */
export function eventsOf(content: Content, context: SchemaContext): Events {
  const item = itemSchemaOf(content, context);
  const own = partsOf([item], context);
  const branches = own.flatMap(({ oneOf, anyOf }) => oneOf ?? anyOf ?? []);
  const choices = branches.length > 0 ? branches.map((branch) => [...own, ...partsOf([branch], context)]) : [own];

  if (content.itemSchema === undefined && !choices.every(isWholeEvent)) {
    const data = isText(item, context) ? undefined : item;
    return { wire: undefined, data, kinds: [{ data, parts: [] }] };
  }
  const dataOf = (parts: SchemaObject[]): Schema[] => propertiesOf(parts).get("data") ?? [];
  const kinds = choices.map((parts) => ({ data: jsonOf(dataOf(parts), context), parts }));
  const schemas = [...new Set(kinds.map(({ data }) => data))];
  const isWireForm = choices.every((parts) => dataOf(parts).every((data) => isText(data, context)));
  return {
    wire: isWireForm ? item : undefined,
    data: schemas.includes(undefined) ? undefined : schemas.length === 1 ? schemas[0] : { anyOf: schemas as Schema[] },
    kinds,
  };
}

/** The type of one event. Without `json`, its data is text. */
export function eventType(events: Events, json: boolean, { scope, context }: Place): Code {
  const event = scope.runtimeType("ServerSentEvent");
  const types = events.kinds.map(({ data, parts }) => {
    const typed = json && data !== undefined ? code`${event}<${typeFor(data, "reply", scope, context)}>` : event;
    const required = requiredOf(parts);
    const fields = [...propertiesOf(parts)].flatMap(([field, schemas]) => {
      if (field === "data" || !EVENT_FIELDS.includes(field)) return [];
      const type = typeFor(schemas.length === 1 ? schemas[0]! : { allOf: schemas }, "reply", scope, context);
      if (!required.has(field) && /^(?:string|number|unknown)$/.test(type.toString())) return [];
      return code`${typeKey(field)}${required.has(field) ? code`:` : code`?:`} ${type}`;
    });
    return fields.length === 0 ? typed : code`(${typed} & ${list("{}", fields, LINE_WIDTH)})`;
  });
  return join([...new Map(types.map((type) => [type.toString(), type])).values()], " | ");
}

function isWholeEvent(parts: readonly SchemaObject[]): boolean {
  const names = [...propertiesOf(parts).keys()];
  return names.includes("data") && names.every((name) => EVENT_FIELDS.includes(name));
}

function isText(schema: Schema, context: SchemaContext): boolean {
  return ["any", "string"].includes(valueKindOf(schema, context));
}

function jsonOf(data: readonly Schema[], context: SchemaContext): Schema | undefined {
  const parts = partsOf(data, context);
  if (parts.some(({ contentMediaType }) => contentMediaType !== undefined && isJson(contentMediaType))) {
    return parts.findLast(({ contentSchema }) => contentSchema !== undefined)?.contentSchema ?? true;
  }
  return data.findLast((schema) => !isText(schema, context));
}
