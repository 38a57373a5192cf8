/** What a `text/event-stream` carries. */
import type { Content, Schema, SchemaObject } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import { partsOf, propertiesOf } from "../schema/types/parts.js";
import { isJson, itemSchemaOf, valueKindOf } from "./media.js";

export const EVENT_FIELDS: readonly string[] = ["data", "event", "id", "retry"];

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
