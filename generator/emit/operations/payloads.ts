/** The schema values of a body. */
import type { Schema } from "../../load/document.js";
import { type Events, eventsOf } from "../../model/events.js";
import type { Payload } from "../../model/model.js";
import type { Form } from "../../schema/form.js";
import type { ModuleWriter } from "../modules/module.js";
import { schemaValue } from "../schemas/printer.js";
import type { DataBackend } from "./data-backend.js";

/** Undefined for bytes, and where the description gives none. For events it is that of one as it is on the wire. */
export function payloadSchema({ source, kind, schema }: Payload, backend: DataBackend): unknown {
  if (kind === "binary" || (source.schema === undefined && source.itemSchema === undefined)) return undefined;
  const described = kind === "events" ? eventsOf(source, backend.context).wire : schema;
  return described === undefined ? undefined : backend.schema(described);
}

/** The schema of `data` for each type of event; undefined where `data` is always text. */
export function eventsData({ kinds }: Events, writer: ModuleWriter): object[] | undefined {
  if (kinds.every(({ data }) => data === undefined)) return undefined;
  const groups = new Map<string, { types: string[] | undefined; schemas: Set<Schema> }>();
  for (const kind of kinds) {
    const types = kind.form && eventTypesOf(kind.form);
    const key = JSON.stringify([types, kind.data === undefined]);
    if (!groups.has(key)) groups.set(key, { types, schemas: new Set() });
    if (kind.data !== undefined) groups.get(key)!.schemas.add(kind.data);
  }
  return Array.from(groups.values(), ({ types, schemas: [...schemas] }) => ({
    types,
    data:
      schemas.length === 0 ? undefined : schemaValue(schemas.length === 1 ? schemas[0]! : { anyOf: schemas }, writer),
  }));
}

/** An event without a type is a `message` (HTML §9.2.6). */
function eventTypesOf({ object }: Form): string[] | undefined {
  const property = object.properties.get("event");
  const listed = property?.form.values?.filter((value) => typeof value === "string");
  return listed && [...new Set(property!.required ? listed : [...listed, "message"])];
}
