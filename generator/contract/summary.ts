/** Makes the result of a run from its session. */
import { isDeepStrictEqual } from "node:util";
import { type Diagnostic, failure } from "../diagnostics/diagnostic.js";
import type { Loaded } from "../schema/load-description.js";
import { idOf } from "../report/accepted.js";
import { start } from "../report/report.js";
import type { Endpoint } from "./endpoints.js";
import { type Exchange, historyOf } from "./exchange.js";
import type { Cause } from "./findings.js";
import type { ContractFinding, TestedOperation } from "./result.js";
import type { Session } from "./session.js";

const MAX_EXCERPT = 300;

export function findingsOf({ findings, users }: Session, { reporter }: Loaded): ContractFinding[] {
  const locate = reporter.locator(findings.causes.map(({ endpoint }) => ({ node: endpoint.model.source })));
  return findings.causes.map(({ code, message, signs, endpoint, others, exchanges }: Cause) => {
    const { file, line } = locate({ node: endpoint.model.source });
    const requests = historyOf(exchanges).flatMap((one, index, all) =>
      one.lookup && !isDeepStrictEqual(one.lookup.request, all[index - 1]?.request) ? [one.lookup, one] : one,
    );
    return {
      id: idOf([endpoint.id, code, signs[0]]),
      operationId: endpoint.id,
      code,
      message: withoutSecrets(message, users),
      requests: requests.map(({ request }) => request),
      alsoIn: [...others].map(({ id }) => id),
      file,
      line,
    };
  });
}

function withoutSecrets(text: string, users: Session["users"]): string {
  return users.flatMap(({ secrets }) => secrets).reduce((rest, secret) => rest.replaceAll(secret, "[secret]"), text);
}

function refusalOf(endpoint: Endpoint, { tallies }: Session): Exchange | undefined {
  const refusals = [...(tallies.get(endpoint)?.refusals.values() ?? [])];
  return refusals.sort((a, b) => b.count - a.count)[0]?.first;
}

export function operationsOf(session: Session): TestedOperation[] {
  return session.endpoints.map((endpoint) => {
    const succeeded = session.successes.has(endpoint);
    const operation = { id: endpoint.id, succeeded, requests: session.tallies.get(endpoint)?.requests ?? 0 };
    const refusal = succeeded ? undefined : refusalOf(endpoint, session);
    if (!refusal) return operation;
    const body = start(withoutSecrets(refusal.text, session.users), MAX_EXCERPT);
    return { ...operation, refusal: { status: refusal.status, body, request: refusal.request } };
  });
}

/** A run in which nothing worked has tested nothing, and so must not pass. */
export function demandSuccess(session: Session, stop: string | undefined): void {
  if (session.successes.size > 0) return;
  const isOwnFault = ({ code, exchanges }: Cause): boolean =>
    code !== "invalid-reply" && ![502, 503, 504].includes(exchanges.at(-1)!.status);
  if (session.findings.causes.some(isOwnFault)) return;
  const refusal = session.endpoints.map((endpoint) => refusalOf(endpoint, session)).find(Boolean);
  const example = refusal && `${refusal.request.method} ${refusal.request.target} gets ${refusal.status}`;
  const isLocked = refusal?.status === 401 || refusal?.status === 403;
  throw failure({
    code: isLocked ? "credentials-refused" : "nothing-succeeded",
    message: `No operation succeeded${example ? `: ${example}` : ""}${stop ? `, and the run stopped because ${stop}` : ""}.`,
    hint: isLocked
      ? 'Give credentials, as in --user "ada=Authorization: Bearer TOKEN".'
      : "Check that --url has the right port and base path, and that the server is ready.",
  });
}

export function warningsOf(session: Session, stop: string | undefined): Diagnostic[] {
  const { pace, logins, users, endpoints } = session;
  const messages = [
    ...(stop === undefined ? [] : [`The run stopped early, because ${stop}.`]),
    ...[...pace.cutShort].map(([{ id }, reason]) => `Not all was tried on ${id}, because ${reason}.`),
    ...[...logins.expired].map(({ name }) => `The credentials of ${name} stopped working during the run.`),
  ];
  const locked = endpoints.filter((endpoint) => refusalOf(endpoint, session)?.status === 401);
  if (users.length === 0 && locked.length > 0)
    messages.push(`No user is given, so ${locked.length} of the operations got 401. Give credentials with --user.`);
  else if (
    users.length < 2 &&
    endpoints.some(({ model, isSafe, variables }) => model.hasUser && !isSafe && variables.length > 0)
  )
    messages.push("No stranger was tried, as that takes two users.");
  return messages.map((message) => ({ severity: "warning", code: "incomplete-test", message }));
}
