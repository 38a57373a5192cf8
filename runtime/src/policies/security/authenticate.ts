import type { UserOf } from "../../http/app-types.js";
import type { Awaitable } from "../../http/awaitable.js";
import { Forbidden, type HttpError, isHttpError, Unauthorized } from "../../http/errors.js";
import type { SecurityRequirement } from "../../wire/operation.js";
import { run, type Steps, wait } from "../../http/steps.js";
import type { Exchange } from "../../views/exchange.js";
import type { ViewRequest } from "../../views/request.js";
import { challenges, extractCredential, schemeNamed } from "./credentials.js";
import type { Guard } from "./guard.js";

export interface Authentication<Types = unknown> {
  user: UserOf<Types>;
  /** Those that the credential grants. None, if left out. */
  scopes?: readonly string[] | undefined;
}

/**
 * Judges a credential that is present. Only a result with a `user` is a success.
 *
 * @example const token: Authenticator<AppTypes> = ({ credential }) => sessions.find(credential);
 */
export type Authenticator<Types = unknown, Credential = string> = (attempt: {
  credential: Credential;
  /** Those that the operation asks for. */
  scopes: readonly string[];
  request: ViewRequest<Types>;
}) => Awaitable<Authentication<Types> | null | undefined>;

/** One scheme of a requirement, with the credential that was sent for it. */
interface Claim {
  name: string;
  scopes: readonly string[];
  judge(): Awaitable<Authentication | null | undefined>;
}

export const guard: Guard = {
  authenticate: (request, requirements) => run(meetAny(request, requirements)),
  challenges,
};

function* meetAny(request: Exchange, requirements: readonly SecurityRequirement[]): Steps<void> {
  const candidates = requirements.map((requirement) => claimsFor(request, requirement));
  const presented = candidates.filter((claims): claims is Claim[] => Boolean(claims?.length));
  if (presented.length === 0) {
    if (candidates.some((claims) => claims?.length === 0)) return;
    throw new Unauthorized("This operation needs credentials.");
  }

  const { loginThrottle } = request.app.options;
  yield* wait(loginThrottle?.check(request, false));
  const verdicts = new Map<string, Authentication | undefined>();
  let accepted: Authentication[] | undefined;
  let refusal: unknown;
  for (const claims of presented) {
    const results: Authentication[] = [];
    for (const { name, scopes, judge } of claims) {
      const key = JSON.stringify([name, scopes]);
      try {
        if (!verdicts.has(key)) verdicts.set(key, successOf(yield* wait(judge())));
      } catch (error) {
        if (!isHttpError(error) || error.status !== 401) throw error;
        verdicts.set(key, undefined);
        refusal = error;
      }
      const result = verdicts.get(key);
      if (!result) break;
      results.push(result);
    }
    if (results.length < claims.length) continue;

    const isGranted = claims.every(({ scopes }, index) =>
      scopes.every((scope) => grants(results[index]!).includes(scope)),
    );
    if (isGranted || !accepted) {
      accepted = results;
      request.auth = Object.fromEntries(claims.map(({ name }, index) => [name, results[index]!]));
      request.scopeRefusal = isGranted ? undefined : lackOfScope(request, claims);
    }
    if (isGranted) break;
  }

  // Also after a success: a right guess within a burst of wrong ones must not be told from them.
  yield* wait(loginThrottle?.check(request, !accepted));
  if (!accepted) {
    const sentToken = /^bearer /i.test(request.header("authorization") ?? "");
    const headers = { "www-authenticate": challenges(request, sentToken ? { error: "invalid_token" } : undefined) };
    throw refusal ?? new Unauthorized("The credentials were not accepted.", { headers });
  }
  request.user = accepted[0]!.user;
  request.scopes = accepted.flatMap(grants);
}

/** Undefined unless the request has a credential for each scheme. A scheme that is not declared never has one. */
function claimsFor(request: Exchange, requirement: SecurityRequirement): Claim[] | undefined {
  const actor = request.trial?.actor;
  const claims: Claim[] = [];
  for (const [name, scopes] of Object.entries(requirement)) {
    const scheme = schemeNamed(request, name);
    if (!scheme) return undefined;
    if (actor) {
      claims.push({ name, scopes, judge: () => ({ user: actor.user, scopes: actor.scopes ?? scopes }) });
      continue;
    }
    const sent = extractCredential(request, scheme);
    if (sent === "missing") return undefined;
    const judge = (): ReturnType<Claim["judge"]> =>
      sent === "malformed"
        ? undefined
        : authenticatorFor(request, name)?.({ credential: sent.credential as never, scopes, request });
    claims.push({ name, scopes, judge });
  }
  return claims;
}

function lackOfScope(request: Exchange, claims: readonly Claim[]): HttpError {
  const scope = claims.flatMap(({ scopes }) => scopes).join(" ");
  const headers = { "www-authenticate": challenges(request, { error: "insufficient_scope", scope }) };
  return new Forbidden(`This operation needs the scopes: ${scope}.`, { headers });
}

function authenticatorFor({ policies, view, app }: Exchange, name: string): Authenticator<unknown, never> | undefined {
  const nearest = [policies?.security, view!.security].find((own) => own && Object.hasOwn(own, name));
  return nearest ? nearest[name] : app.authenticators.get(name);
}

function successOf(result: Authentication | null | undefined): Authentication | undefined {
  const user = result?.user;
  return user || user === 0 || user === 0n ? result! : undefined;
}

/** A string would grant each of its substrings, so it is refused loudly. */
function grants({ scopes = [] }: Authentication): readonly string[] {
  if (!Array.isArray(scopes)) throw new TypeError('An authenticator must give `scopes` as an array: scope.split(" ").');
  return scopes;
}
