import type { ServerSentEvent } from "../../http/reply.js";

type Field = [name: string, value: unknown];

/** The fields of an event besides its data. Throws on one that would start another field. */
export function eventFields({ event, id, retry }: Partial<ServerSentEvent<unknown>>): Field[] {
  if (/[\r\n]/.test(`${event}${id}`) || `${id}`.includes("\0") || !/^\d+$/.test(`${retry ?? 0}`)) {
    throw new Error("A server-sent event's `event` and `id` must be one line, and its `retry` a whole number.");
  }
  return Object.entries({ event, id, retry }).filter(([, field]) => field !== undefined && field !== null);
}

/** HTML Standard §9.2.5. */
export function writeEvent(fields: readonly Field[], data: string): string {
  const lines = [...fields, ...data.split(/\r\n?|\n/).map((line) => ["data", line])];
  return `${lines.map(([name, field]) => `${name}: ${field}\n`).join("")}\n`;
}
