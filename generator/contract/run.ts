/** The order of a run. What a limit on the rate or on time could spoil most comes first. */
import { failure } from "../diagnostics/diagnostic.js";
import type { Random } from "../values/random.js";
import { checkCredentials } from "./checks/credentials.js";
import { checkDeletion } from "./checks/deletions.js";
import { Edges } from "./checks/edges.js";
import { checkNextPage } from "./checks/pages.js";
import { checkPrecondition } from "./checks/preconditions.js";
import { checkStrangers } from "./checks/strangers.js";
import { checkWrites } from "./checks/writes.js";
import type { Endpoint } from "./endpoints.js";
import { Fixtures } from "./fixtures.js";
import type { Session } from "./session.js";
import { shrink } from "./shrink.js";

export interface Plan {
  random: Random;
  runs: number;
  maxRequests: number;
  onPhase(label: string): void;
}

const METHOD_ORDER = ["POST", "GET", "PUT", "PATCH"];
const ENDS_SESSION = /log.?out|sign.?out|revoke|rotate|password|deactivate/i;
/** A variation takes about this many requests, with the things that it needs and the reads that follow it. */
const REQUESTS_FOR_EACH = 4;
/** Requests for shrinking. A server with more findings than these reach has plenty that are small. */
const MAX_SHRINKING = 1000;

export async function run(session: Session, { random, runs, maxRequests, onPhase }: Plan): Promise<void> {
  const fixtures = new Fixtures(session);
  // A GET of a thing is the surest test of where its id is found, so it comes before what changes the thing.
  const rank = ({ method, variables, shape }: Endpoint): number =>
    variables.length * 10 + (method === "GET" && shape.endsWith("{}") ? -1 : (METHOD_ORDER.indexOf(method) + 5) % 5);
  const ordered = session.endpoints.toSorted((a, b) => rank(a) - rank(b));
  const last = ordered.filter((endpoint) => mayEndSession(endpoint, session));
  const usual = ordered.filter((endpoint) => !last.includes(endpoint));
  const reach = async (endpoint: Endpoint): Promise<unknown> =>
    session.successes.has(endpoint) || fixtures.succeed(endpoint, fixtures.userOf(endpoint));

  onPhase("Reaching each operation");
  for (const endpoint of usual) await reach(endpoint);
  await demandWorkingCredentials(fixtures, session);
  for (let reached = 0; reached < session.successes.size;) {
    reached = session.successes.size;
    for (const endpoint of usual) if (!session.successes.has(endpoint)) await fixtures.retry(endpoint);
  }

  const built = usual.filter((endpoint) => !session.isUnbuilt(endpoint));
  const phases = [
    ["Trying strangers", checkStrangers],
    ["Reading what was written", checkWrites],
    ["Trying wrong ETags", checkPrecondition],
    ["Reading what was deleted", checkDeletion],
    ["Trying without credentials", checkCredentials],
    ["Reading second pages", checkNextPage],
  ] as const;
  for (const [label, check] of phases) {
    onPhase(label);
    for (const endpoint of built) await check(endpoint, fixtures, session);
  }

  const share = Math.max(1, Math.floor((maxRequests - session.pace.requests) / built.length / REQUESTS_FOR_EACH));
  const edges = built.map((endpoint) => new Edges(endpoint, share, fixtures, session));
  onPhase("Trying edge values");
  for (const one of edges) await one.sendValid();
  onPhase("Trying random values");
  for (const one of edges) await one.sendCombined(runs, random);
  const shrunk = session.findings.causes.length;
  const shrinkFrom = async (first: number): Promise<void> => {
    onPhase("Shrinking");
    const limit = session.pace.requests + Math.min(MAX_SHRINKING, maxRequests / 10);
    for (const cause of session.findings.causes.slice(first))
      if (session.pace.requests < limit) await shrink(cause, session);
  };
  await shrinkFrom(0);
  // Last, as a server that stores an invalid value would then give invalid replies to all that follows.
  onPhase("Trying invalid requests");
  for (const one of edges) await one.sendInvalid();
  await shrinkFrom(shrunk);

  session.logins.close();
  onPhase("Trying what may end a session");
  for (const endpoint of last) await checkCredentials(endpoint, fixtures, session);
  for (const endpoint of last) await reach(endpoint);
}

/** It signs out, changes a password, or deletes something that the run cannot make again, such as the user. */
function mayEndSession(endpoint: Endpoint, { needs }: Session): boolean {
  const need = needs.ofPath(endpoint).at(-1);
  if (endpoint.isSafe || (need && needs.sourcesOf(need).some((source) => !source.isSafe))) return false;
  return (
    endpoint.method === "DELETE" || (endpoint.model.hasUser && ENDS_SESSION.test(`${endpoint.id} ${endpoint.path}`))
  );
}

async function demandWorkingCredentials(fixtures: Fixtures, session: Session): Promise<void> {
  const { users, logins, successes } = session;
  const secured = [...successes.keys()].filter(({ model }) => model.hasUser);
  for (const user of users) {
    for (const endpoint of secured)
      if (!logins.isAccepted(user))
        await fixtures.send({ ...(await fixtures.step(endpoint, user)), expectsRefusal: true });
    const refusal = logins.refusalOf(user);
    if (!refusal) continue;
    throw failure({
      code: "credentials-refused",
      message: `The credentials of ${user.name} never work: ${refusal.step.endpoint.id} answers ${refusal.status}.`,
      hint: 'A user is given as --user "ada=Authorization: Bearer TOKEN". Has the token expired?',
    });
  }
}
