/** After a successful DELETE, neither the thing nor one under it may be read. */
import { setTimeout as sleep } from "node:timers/promises";
import { type Endpoint, isWithin } from "../endpoints.js";
import { type Exchange, historyOf, type Step } from "../exchange.js";
import type { Repeated } from "../findings.js";
import type { Fixtures } from "../fixtures.js";
import { bodyOf, differences, recordIn, repeatsText } from "../records.js";
import type { Session } from "../session.js";
import { reportIfConfirmed } from "../shrink.js";
import { GRACE_MS } from "./writes.js";

const MAX_READERS = 8;

export async function checkDeletion(endpoint: Endpoint, fixtures: Fixtures, session: Session): Promise<void> {
  if (endpoint.method !== "DELETE" || !session.successes.has(endpoint)) return;
  const { shape } = endpoint;
  const readers = session.endpoints
    .filter((one) => one.method === "GET" && isWithin(one, shape) && session.successes.has(one))
    .sort((a, b) => a.shape.length - b.shape.length)
    .slice(0, MAX_READERS);
  // A server may refuse to delete what still has things under it.
  const isDone = await deleteAndRead(endpoint, readers, fixtures, session);
  if (!isDone && readers.length > 1)
    await deleteAndRead(
      endpoint,
      readers.filter((one) => one.shape === shape),
      fixtures,
      session,
    );
}

async function deleteAndRead(
  endpoint: Endpoint,
  readers: readonly Endpoint[],
  fixtures: Fixtures,
  session: Session,
): Promise<boolean> {
  const { shape, variables } = endpoint;
  const step = await fixtures.step(endpoint);
  const maker = step.bindings.get(shape)?.from?.step.endpoint;
  if (maker ? maker.isSafe : !step.after?.length) return true;
  // To take a tag off a post leaves it among the tags.
  const listShape = variables.length === 1 && maker?.method === "POST" ? maker.shape : shape.replace(/\/[^/]*$/, "");
  const list = maker && session.endpointAt("GET", listShape);

  const reads: Exchange[] = [];
  for (const reader of [...readers, ...(list ? [list] : [])]) {
    const isDirect = reader === list || reader.shape === shape;
    const reading: Step = isDirect
      ? { ...session.reading(reader, step), after: step.after ?? [] }
      : { ...(await fixtures.step(reader, step.user, step.bindings)), expectsRefusal: true };
    const read = await session.send(reading);
    if (read?.succeeded) reads.push(read);
  }
  const deletion = await fixtures.send(step);
  if (!deletion?.succeeded) return false;
  if (deletion.status === 202) return true;

  for (const before of reads) {
    const reader = before.step.endpoint;
    const remains = (old: Exchange, now: Exchange | undefined): boolean => {
      if (!now?.succeeded) return false;
      if (reader === list) {
        const [was, is] = [old, now].map((read) => recordIn(read.json, read.step.bindings.get(shape)!));
        return was !== undefined && differences(was, is).length === 0;
      }
      if (differences(bodyOf(old), bodyOf(now)).length > 0) return false;
      if (now.step.bindings.get(reader.shape)?.from?.step.endpoint.isSafe === false) return true;
      // An empty list, or a setting that is back at its default, is not the thing.
      const writes = historyOf([now]).filter((one) => !one.step.endpoint.isSafe);
      const isFile =
        now.json === undefined &&
        writes.some(({ sent }) => typeof sent["body"] === "string" && now.text.endsWith(sent["body"]));
      return (
        isFile ||
        repeatsText(
          now,
          writes.filter((one) => one.step.endpoint === maker || isWithin(one.step.endpoint, shape)),
        )
      );
    };
    let after = await session.send(before.step);
    // A thing that now says that it is cancelled or archived is meant to stay, with all under it.
    if (reader.shape === shape && after?.succeeded && !remains(before, after)) return true;
    if (!remains(before, after)) continue;
    await sleep(GRACE_MS);
    after = await session.send(before.step);
    if (!after || !remains(before, after)) continue;

    const now = after;
    const what = reader === list ? "lists it" : reader.shape === shape ? "gives it" : "gives what was under it";
    const message = `After a successful DELETE, ${reader.id} still ${what}.`;
    const holds = (repeated: Repeated): boolean =>
      repeated(deletion).succeeded && remains(repeated(before), repeated(now));
    await reportIfConfirmed(
      { code: "deleted-remains", message, signs: ["remains"], endpoint, exchanges: [before, deletion, now], holds },
      session,
    );
    break;
  }
  return true;
}
