/** Asks for the second page of a list, as a server refuses a made-up cursor before the code that pages is reached. */
import { valueAt } from "../../values/parts.js";
import type { Endpoint } from "../endpoints.js";
import type { Exchange } from "../exchange.js";
import type { Fixtures } from "../fixtures.js";
import { isScalar, nodesOf } from "../records.js";
import type { Session } from "../session.js";

const CURSOR = /cursor|(?:^|starting.?|\[)after\b|page.?token|continu|marker|^next/i;
const NEXT = /next|cursor|after|continu|marker/i;
const SIZE = /limit|size|per.?page|max.?(?:results|items)|^(?:count|first|take|top)$/i;

export async function checkNextPage(endpoint: Endpoint, fixtures: Fixtures, session: Session): Promise<void> {
  const named = (pattern: RegExp): Endpoint["parameters"] =>
    endpoint.parameters.filter(({ at: [place, name] }) => place === "query" && pattern.test(`${name}`));
  if (endpoint.method !== "GET" || named(CURSOR).length === 0 || !session.successes.has(endpoint)) return;
  // Each step adds a row to the list.
  const usual = await fixtures.step(endpoint);
  const { after = [] } = await fixtures.step(endpoint, usual.user, usual.bindings);
  const step = { ...usual, after: [...(usual.after ?? []), ...after], expectsRefusal: true };
  for (const { at } of named(SIZE)) step.input = session.inputs.changed(step, step.input, at, 1);
  const first = await fixtures.send(step);
  if (!first?.succeeded) return;
  for (const { at } of named(CURSOR)) {
    const input = session.inputs.changed(step, step.input, at, cursorIn(first, `${at[1]}`));
    if (valueAt(input, at) === undefined) continue;
    await fixtures.send({ ...step, input, after: [first], kept: [at], at, label: "the next page's cursor" });
  }
}

/** From a link to the next page, or else from a property beside the rows. */
function cursorIn({ json, headers }: Exchange, name: string): string | number | undefined {
  const values = nodesOf(json)
    .filter(({ path }) => path.every((key) => typeof key === "string") && NEXT.test(path.join()))
    .map(({ value }) => value)
    .filter(isScalar);
  const link = /<([^>]*)>[^,]*rel="?next/.exec(headers.get("link") ?? "")?.[1];
  const query = /\?([^#]*)/.exec(`${link ?? values.find((value) => `${value}`.includes("?"))}`)?.[1];
  return new URLSearchParams(query).get(name) ?? values[0];
}
