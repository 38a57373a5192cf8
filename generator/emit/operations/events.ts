import { type Code, code, join, LINE_WIDTH, list } from "../../code/code.js";
import { typeKey } from "../../code/escape.js";
import { EVENT_FIELDS, type Events } from "../../model/events.js";
import { rootPosition, typeOf } from "../types/build-type.js";
import { BASIC } from "../types/node.js";
import { typeFor, typeOfForm } from "../types/types.js";
import type { ModuleWriter } from "../modules/module.js";

/** `ServerSentEvent` says as much. */
const USUAL_TYPES = [BASIC.string, BASIC.number, BASIC.unknown];

/** The type of one event. Without `json`, its data is text. */
export function eventType(events: Events, json: boolean, { scope, context }: ModuleWriter): Code {
  const event = scope.runtimeType("ServerSentEvent");
  const types = events.kinds.map(({ data, form: whole }) => {
    const typed = json && data !== undefined ? code`${event}<${typeFor(data, "reply", scope, context)}>` : event;
    const fields = [...(whole?.object.properties.values() ?? [])].flatMap(({ name, form, required, declaredIn }) => {
      if (name === "data" || !EVENT_FIELDS.includes(name) || declaredIn.length === 0) return [];
      if (!required && USUAL_TYPES.includes(typeOf(form, rootPosition(context)))) return [];
      return code`${typeKey(name)}${required ? code`:` : code`?:`} ${typeOfForm(form, "reply", scope, context)}`;
    });
    return fields.length === 0 ? typed : code`(${typed} & ${list("{}", fields, LINE_WIDTH)})`;
  });
  return join([...new Map(types.map((type) => [type.toString(), type])).values()], " | ");
}
