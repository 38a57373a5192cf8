import type { Schema } from "../schema/schema.js";
import { anyOf } from "../schema/unions.js";
import type { ReplyContent, ReplyValue, ReplyWriter } from "./operation.js";
import { writeEvents as write } from "./replies/write-items.js";

export interface EventData {
  /** The values of `event` that it is for. Without them it is for all. */
  readonly types?: readonly string[];
  /** Without it, their data is text. So is that of the others then, unless a view gives an object. */
  readonly data?: Schema;
}

export type EventWriter = ReplyWriter & {
  /** @internal */
  rulesFor: (
    events: readonly EventData[],
    rulesOf: (schema: Schema) => ReplyValue,
  ) => Pick<ReplyContent, "data" | "events">;
};

/** Each event is written by the branch that its type chooses. The writer brings this along, so only its users bundle it. */
const rulesFor: EventWriter["rulesFor"] = (all, rulesOf) => {
  const events = all.filter(({ data }) => data);
  const among = (some: readonly EventData[]): ReplyValue | undefined =>
    some[0] && rulesOf(some.length > 1 ? anyOf(some.map(({ data }) => data!)) : some[0].data!);
  const forType = (type?: string): ReplyValue | undefined =>
    among(events.filter(({ types }) => !types || types.includes(type!)));
  const named = new Map(events.flatMap(({ types = [] }) => types.map((type) => [type, forType(type)!] as const)));
  return { data: events.length === all.length ? among(events) : undefined, events: { named, others: forType() } };
};

export const writeEvents: ReplyWriter = /* @__PURE__ */ Object.assign<ReplyWriter, object>(
  (...given) => write(...given),
  { rulesFor },
);
