/** After a successful DELETE, neither the thing nor one under it may be read. */
import { setTimeout as sleep } from "node:timers/promises";
import { type Path, startsWith } from "../../values/parts.js";
import { type Endpoint, isWithin } from "../endpoints.js";
import { type Exchange, historyOf, type Step } from "../exchange.js";
import type { Repeated } from "../findings.js";
import type { Fixtures } from "../fixtures.js";
import { keyOf, nounOf } from "../names.js";
import { bodyOf, differences, nodesOf, recordIn, repeatsText } from "../records.js";
import type { Session } from "../session.js";
import { reportIfConfirmed } from "../shrink.js";
import { GRACE_MS } from "./writes.js";

const MAX_READERS = 8;

export async function checkDeletion(endpoint: Endpoint, fixtures: Fixtures, session: Session): Promise<void> {
  if (endpoint.method !== "DELETE" || !session.successes.has(endpoint)) return;
  const { shape } = endpoint;
  // `/comments/{id}` is under a post if it was made at `/posts/{id}/comments`.
  const isUnder = (reader: Endpoint): boolean => {
    const maker = reader.shape.endsWith("{}") ? session.needs.ofPath(reader).at(-1)!.way?.source : undefined;
    const isCollection = maker !== undefined && nounOf(maker.shape) === nounOf(reader.shape);
    return isWithin(reader, shape) || (isCollection && !maker.isSafe && isWithin(maker, shape));
  };
  const readers = session.endpoints
    .filter((one) => one.method === "GET" && isUnder(one) && session.successes.has(one))
    .sort((a, b) => Number(b.shape === shape) - Number(a.shape === shape))
    .slice(0, MAX_READERS);
  const own = readers.filter((one) => one.shape === shape);
  // A server may refuse to delete what still has things under it.
  for (const some of own.length < readers.length ? [readers, own] : [own]) {
    const step = await fixtures.step(endpoint);
    const maker = step.bindings.get(shape)?.from?.step.endpoint;
    if (maker ? maker.isSafe : !step.after?.length) return;
    const reads = await readAll(step, some, fixtures, session);
    // What was made under it may be why it fails, as with a foreign key.
    const after = historyOf(reads).filter((one) => !one.step.endpoint.isSafe && isWithin(one.step.endpoint, shape));
    const deletion = await fixtures.send({ ...step, after: [...new Set([...(step.after ?? []), ...after])] });
    if (!deletion?.succeeded) continue;
    if (deletion.status !== 202) await readAgain(reads, deletion, session);
    return writeAgain(deletion, fixtures, session);
  }
}

/** Whatever the server makes of a write to what is gone, it must not fail. */
async function writeAgain(deletion: Exchange, fixtures: Fixtures, session: Session): Promise<void> {
  const { endpoint: deleter, user, bindings } = deletion.step;
  for (const [endpoint, recipe] of session.recipes) {
    const isOnIt = endpoint !== deleter && !endpoint.isSafe && endpoint.variables.at(-1)?.shape === deleter.shape;
    if (!isOnIt) continue;
    const label = "a request for a thing that is deleted";
    const step = { ...recipe, endpoint, user, bindings, after: [deletion], label, expectsRefusal: true };
    await fixtures.send(await fixtures.bound(step));
  }
}

/** The successful reads of the thing, of those under it, and of the list that it is in. */
async function readAll(step: Step, readers: Endpoint[], fixtures: Fixtures, session: Session): Promise<Exchange[]> {
  const list = session.listOf(step);
  const steps: Step[] = [];
  for (const reader of [...readers, ...(list ? [list] : [])]) {
    const isDirect = reader === list || reader.shape === step.endpoint.shape;
    const reading = isDirect ? session.reading(reader, step) : await fixtures.step(reader, step.user, step.bindings);
    steps.push({ after: step.after ?? [], ...reading, expectsRefusal: true });
  }
  const reads: (Exchange | undefined)[] = [];
  for (const one of steps) reads.push(await session.send(one));
  return reads.filter((read): read is Exchange => read?.succeeded === true);
}

async function readAgain(reads: readonly Exchange[], deletion: Exchange, session: Session): Promise<void> {
  const { endpoint } = deletion.step;
  for (const before of reads) {
    const reader = before.step.endpoint;
    const first = await session.send(before.step);
    const isItself = reader.shape === endpoint.shape;
    if (!first?.succeeded || !(isItself || remains(before, first, deletion, []))) continue;
    await sleep(GRACE_MS);
    const after = await session.send(before.step);
    if (!after?.succeeded) continue;
    // Such as a count of reads.
    const restless = differences(bodyOf(first), bodyOf(after));
    if (!remains(before, after, deletion, restless)) {
      // A thing that now says that it is cancelled or archived is meant to stay, with all under it.
      if (isItself) return;
      continue;
    }
    const what = isItself
      ? "gives it"
      : reader === session.listOf(deletion.step)
        ? "lists it"
        : "gives what was under it";
    const message = `After a successful DELETE, ${reader.id} still ${what}.`;
    const holds = (repeated: Repeated): boolean =>
      remains(repeated(before), repeated(after), repeated(deletion), restless);
    const exchanges = [before, deletion, after];
    return reportIfConfirmed(
      { code: "deleted-remains", message, signs: ["remains"], endpoint, exchanges, holds },
      session,
    );
  }
}

function remains(before: Exchange, after: Exchange, deletion: Exchange, restless: readonly Path[]): boolean {
  if (!after.succeeded || !deletion.succeeded) return false;
  const { endpoint: reader, bindings } = after.step;
  const { shape } = deletion.step.endpoint;
  const thing = bindings.get(shape);
  if (thing && !isWithin(reader, shape) && !reader.shape.endsWith("{}")) {
    const [was, is] = [before, after].map(({ json }) => recordIn(json, thing));
    return was !== undefined && differences(was, is).length === 0;
  }
  const changes = differences(bodyOf(before), bodyOf(after));
  if (changes.some((path) => !restless.some((one) => startsWith(path, one)))) return false;
  if (bindings.get(reader.shape)?.from?.step.endpoint.method === "POST") return true;
  // An empty list, or a setting that is back at its default, is not the thing.
  const writes = historyOf([after]).filter((one) => one === thing?.from || isWithin(one.step.endpoint, shape));
  const isFile = ({ sent: { body } }: Exchange): boolean =>
    typeof body === "string" && body !== "" && after.text.endsWith(body);
  const isListed = (write: Exchange): boolean =>
    write.step.endpoint.method === "POST" &&
    nodesOf(write.json).some(
      ({ path, value }) =>
        keyOf(path.at(-1) ?? "") === "id" && path.length < 3 && recordIn(after.json, { value, from: write }),
    );
  return writes.some((write) => isFile(write) || isListed(write)) || repeatsText(after, writes);
}
