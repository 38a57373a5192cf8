/**
 * One user must not change or delete what another made, nor read it under `x-access: owner`. A 2xx alone shows nothing,
 * as each user may have names of their own, and a DELETE may succeed for what it cannot see. So the effect is looked for.
 */
import type { Json } from "../../load/document.js";
import { type Path, startsWith, valueAt } from "../../values/parts.js";
import type { Endpoint } from "../endpoints.js";
import type { Binding, Exchange, Step } from "../exchange.js";
import type { Evidence } from "../findings.js";
import type { Fixtures } from "../fixtures.js";
import { bodyOf, differences, isDate, recordIn, repeatsText } from "../records.js";
import type { Session } from "../session.js";
import { reportIfConfirmed } from "../shrink.js";
import type { User } from "../users.js";

type Sighting = Pick<Evidence, "exchanges" | "holds" | "isFinal">;

interface Attempt {
  /** The owner's step, which would succeed. */
  own: Step;
  /** The stranger's. */
  step: Step;
  /** The key and the binding of the owner's thing that the path names last. */
  key: string | undefined;
  thing: Binding | undefined;
  fixtures: Fixtures;
  session: Session;
}

export async function checkStrangers(endpoint: Endpoint, fixtures: Fixtures, session: Session): Promise<void> {
  const { access, isSafe, variables, model } = endpoint;
  if (access === "shared" || !model.hasUser || !session.successes.has(endpoint)) return;
  if (
    access === "owner"
      ? !isSafe && variables.length === 0
      : isSafe || variables.length === 0 || isCreation(endpoint, session)
  )
    return;
  const owner = fixtures.userOf(endpoint);

  for (const stranger of session.users.filter((user) => user !== owner)) {
    const own = await fixtures.step(endpoint, owner);
    const depth = variables.findLastIndex(({ shape }) => isMadeBy(own.bindings.get(shape)?.from, owner));
    if (depth < 0 && variables.length > 0) return;
    const key = variables[depth]?.shape;
    for (let parents = 0; parents <= Math.max(depth, 0); parents++) {
      const bindings = new Map(own.bindings);
      if (parents > 0) {
        const kept = variables.slice(parents).map(({ name }) => ["path", name]);
        const mine = await fixtures.bound({
          ...own,
          user: stranger,
          bindings: new Map(),
          kept: [...kept, ["body"], ["query"]],
        });
        if (!isMadeBy(mine.bindings.get(variables[parents - 1]!.shape)?.from, stranger)) continue;
        for (const { shape } of variables.slice(0, parents))
          if (mine.bindings.has(shape)) bindings.set(shape, mine.bindings.get(shape)!);
      }
      const label = "a stranger's request";
      const step: Step = { ...own, user: stranger, reader: owner, bindings, label, expectsRefusal: true };
      const attempt = {
        own,
        step,
        key,
        thing: key === undefined ? undefined : own.bindings.get(key),
        fixtures,
        session,
      };
      const sighting = await (isSafe ? readByStranger(attempt) : changedByStranger(attempt));
      if (sighting) {
        const verb = isSafe ? "read" : endpoint.method === "DELETE" ? "delete" : "change";
        const way = parents > 0 ? ", by naming it under a parent of their own" : "";
        const message = `${stranger.name} can ${verb} what ${owner.name} made${way}.`;
        return reportIfConfirmed(
          { code: "stranger-has-access", message, signs: ["stranger"], endpoint, ...sighting },
          session,
        );
      }
    }
  }
}

function isMadeBy(from: Exchange | undefined, user: User): boolean {
  return from?.step.user === user && !from.step.endpoint.isSafe && from.step.endpoint.model.hasUser;
}

/** To comment on another's post is not to change it. */
function isCreation(endpoint: Endpoint, session: Session): boolean {
  if (endpoint.method !== "POST") return false;
  const { shape } = endpoint;
  const hasMembers = session.endpoints.some(
    (one) => one.shape === `${shape}/{}` || (one.shape === shape && one.isSafe),
  );
  return hasMembers || session.successes.get(endpoint)!.status === 201;
}

async function readByStranger(attempt: Attempt): Promise<Sighting | undefined> {
  const { own, step, key, fixtures } = attempt;
  const read = await fixtures.send(step);
  if (!read?.succeeded) return undefined;
  const showsOwners = ({ step: { bindings, after = [] }, ...rest }: Exchange): boolean => {
    const thing = key === undefined ? undefined : bindings.get(key)?.from;
    return rest.succeeded && repeatsText({ ...rest, step }, [...after, ...(thing ? [thing] : [])]);
  };
  if (showsOwners(read)) return { exchanges: [read], holds: (repeated) => showsOwners(repeated(read)) };

  // The newest thing need not be on a list's first page. Nor would one that a replay makes, so the old one counts then.
  const earlier = key === undefined ? own.after?.flatMap((one) => fixtures.madeAt(one.step.endpoint)) : [];
  const listed = earlier?.find((one) => isMadeBy(one, own.user) && repeatsText(read, [one]));
  if (listed)
    return { exchanges: [listed, read], isFinal: true, holds: (repeated) => repeatsText(repeated(read), [listed]) };

  const owners = await fixtures.send(own);
  if (!owners?.succeeded || !(await tellsApart(attempt))) return undefined;
  const isSame = (first: Exchange, second: Exchange): boolean =>
    second.succeeded && !/^(?:|\[\]|\{\})$/.test(first.text) && differences(bodyOf(first), bodyOf(second)).length === 0;
  if (!isSame(owners, read)) return undefined;
  return { exchanges: [owners, read], holds: (repeated) => isSame(repeated(owners), repeated(read)) };
}

/** Whether the stranger is refused a thing that does not exist, and has none of their own with the owner's id. */
async function tellsApart({ step, key, thing, fixtures, session }: Attempt): Promise<boolean> {
  if (key === undefined || !thing || fixtures.hasMade(step.user, key, thing)) return false;
  const { form } = session.needs.ofPath(step.endpoint).find((need) => need.key === key)!;
  const far =
    typeof thing.value === "number" ? session.judge.requests.meeting(form, { minimum: thing.value + 1e6 }) : undefined;
  const value = far ?? (typeof thing.value === "string" ? session.inputs.another({ form }) : undefined);
  if (value === undefined) return false;
  const control = await session.send({ ...step, bindings: new Map(step.bindings).set(key, { value }) });
  return control?.status === 404 || control?.status === 403;
}

async function changedByStranger(attempt: Attempt): Promise<Sighting | undefined> {
  const { own, step, key, fixtures, session } = attempt;
  const { endpoint } = step;
  const isOwnPath = endpoint.shape === key;
  const list = isOwnPath ? session.listOf(own) : undefined;
  const reader = session.readerOf(endpoint) ?? list;
  const look = async (): Promise<Exchange | undefined> => reader && session.send(session.reading(reader, own));
  const viewOf = (read: Exchange): Json | undefined => {
    if (!read.succeeded) return undefined;
    return reader === list && reader?.shape !== endpoint.shape
      ? recordIn(read.json, read.step.bindings.get(key!)!, true)
      : bodyOf(read);
  };

  const before = await look();
  let write: Exchange | undefined;
  // The first values may be those that the thing has already.
  for (const recipe of [{}, ...(step.body ? [0, 1].map((nth) => session.inputs.full(endpoint, nth)) : [])]) {
    const next = await fixtures.send(await fixtures.bound({ ...step, ...recipe }));
    if (!next || (write && !next.succeeded)) break;
    const written = (write = next);
    const after = before && (await look());
    const again = after && differences(viewOf(before), viewOf(after)).length > 0 ? await look() : undefined;
    if (before && after && again && isAnswered(before) && isAnswered(after)) {
      const restless = differences(viewOf(after), viewOf(again));
      // Seen from above, a stranger may rightly move a count of likes, or join a list of followers.
      const counts = (path: Path, view: Json | undefined): boolean => {
        const value = valueAt(view, path);
        const isTally = typeof value === "number" || Array.isArray(value) || isDate(value);
        return (
          !restless.some((one) => startsWith(path, one)) && (isOwnPath || reader!.shape === endpoint.shape || !isTally)
        );
      };
      const hasChanged = (old: Exchange, now: Exchange): boolean =>
        isAnswered(now) && differences(viewOf(old), viewOf(now)).some((path) => counts(path, viewOf(now)));
      if (hasChanged(before, after))
        return {
          exchanges: [before, written, after],
          holds: (repeated) => hasChanged(repeated(before), repeated(after)),
        };
    }
    if (!write.succeeded) break;
  }

  const isObserved =
    before !== undefined && viewOf(before) !== undefined && (isOwnPath || reader!.shape === endpoint.shape);
  if (!write?.succeeded || write.status === 202 || (isObserved && endpoint.method !== "POST")) return undefined;
  const written = write;
  if (endpoint.method === "DELETE" && isOwnPath) {
    const second = await fixtures.send({ ...own, expectsRefusal: true });
    const isGone = ({ status }: Exchange): boolean => status === 404 || status === 410;
    if (second && isGone(second))
      return {
        exchanges: [written, second],
        holds: (repeated) => isGone(repeated(second)) && repeated(written).succeeded,
      };
  }
  if ((!isOwnPath && endpoint.access !== "owner") || !(await tellsApart(attempt))) return undefined;
  return { exchanges: [written], holds: (repeated) => repeated(written).succeeded };
}

/** A reply that says what is there, unlike a 429 or a 500. */
const isAnswered = ({ succeeded, status }: Exchange): boolean => succeeded || [403, 404, 410].includes(status);
