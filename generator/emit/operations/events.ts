import { type Code, code, join, LINE_WIDTH, list } from "../../code/code.js";
import { typeKey } from "../../code/escape.js";
import { EVENT_FIELDS, type Events } from "../../model/events.js";
import { typeFor } from "../../schema/types.js";
import { propertiesOf, requiredOf } from "../../schema/types/parts.js";
import type { ModuleWriter } from "../modules/module.js";

/** The type of one event. Without `json`, its data is text. */
export function eventType(events: Events, json: boolean, { scope, context }: ModuleWriter): Code {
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

