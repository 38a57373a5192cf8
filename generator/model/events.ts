/** What a `text/event-stream` carries. */
import type { Content, Schema } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import type { Form } from "../schema/form.js";
import { formOf } from "../schema/normal-form.js";
import { isJson, itemSchemaOf, valueKindOf } from "./media.js";

export const EVENT_FIELDS: readonly string[] = ["data", "event", "id", "retry"];

interface EventKind {
  /** The schema of the JSON in its `data`; undefined for text. */
  data: Schema | undefined;
  /** Of the whole event; undefined where only its data is described. */
  form: Form | undefined;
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
  const whole = formOf(item, context);
  const branches = whole.unions.flatMap((union) => union.branches.map(({ merged }) => merged));
  const choices = branches.length > 0 ? branches : [whole];

  if (content.itemSchema === undefined && !choices.every(isWholeEvent)) {
    const data = isText(item, context) ? undefined : item;
    return { wire: undefined, data, kinds: [{ data, form: undefined }] };
  }
  const dataOf = ({ object }: Form): Schema[] =>
    object.properties.get("data")?.declaredIn.map(({ properties }) => properties!["data"]!) ?? [];
  const kinds = choices.map((form) => ({ data: jsonOf(dataOf(form), context), form }));
  const schemas = [...new Set(kinds.map(({ data }) => data))];
  const isWireForm = choices.every((form) => dataOf(form).every((data) => isText(data, context)));
  return {
    wire: isWireForm ? item : undefined,
    data: schemas.includes(undefined) ? undefined : schemas.length === 1 ? schemas[0] : { anyOf: schemas as Schema[] },
    kinds,
  };
}

function isWholeEvent({ object }: Form): boolean {
  const names = [...object.properties.values()]
    .filter(({ declaredIn }) => declaredIn.length > 0)
    .map(({ name }) => name);
  return names.includes("data") && names.every((name) => EVENT_FIELDS.includes(name));
}

function isText(schema: Schema, context: SchemaContext): boolean {
  return ["any", "string"].includes(valueKindOf(schema, context));
}

function jsonOf(data: readonly Schema[], context: SchemaContext): Schema | undefined {
  const parts = data.flatMap((schema) => formOf(schema, context).sources);
  if (parts.some(({ contentMediaType }) => contentMediaType !== undefined && isJson(contentMediaType))) {
    return parts.findLast(({ contentSchema }) => contentSchema !== undefined)?.contentSchema ?? true;
  }
  return data.findLast((schema) => !isText(schema, context));
}
