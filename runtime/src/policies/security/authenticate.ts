import { type Exchange, exchangeOf } from "../../exchange/exchange.js";
import type { Authenticator } from "../../exchange/policies.js";
import type { Authentication } from "../../exchange/request.js";
import type { Guard } from "../../exchange/settings.js";
import { andThen, attempt, type Awaitable, inTurn } from "../../http/awaitable.js";
import { Forbidden, type HttpError, isHttpError, Unauthorized } from "../../http/errors.js";
import type { SecurityRequirement, SecurityScheme } from "../../wire/operation.js";
import { challenges, extractCredential, schemeNamed } from "./credentials.js";

/** One scheme of a requirement, with the credential that was sent for it. */
interface Claim {
  name: string;
  scopes: readonly string[];
  /** Where in the request the credential stands. Several schemes may read one place. A certificate has none. */
  place: string | undefined;
  /** What was sent. Undefined where only the host knows it. */
  sent?: unknown;
  judge(): Awaitable<Authentication | null | undefined>;
}

export const guard: Guard = {
  authenticate: (request, requirements) => meetAny(exchangeOf(request), requirements),
  challenges: (request) => challenges(exchangeOf(request)),
  queryNames: (schemes) =>
    Object.values(schemes).flatMap((scheme) => (scheme.type === "apiKey" && scheme.in === "query" ? scheme.name : [])),
};

function meetAny(request: Exchange, requirements: readonly SecurityRequirement[]): Awaitable<void> {
  const candidates = requirements.map((requirement) => claimsFor(request, requirement));
  const presented = candidates.filter((claims): claims is Claim[] => Boolean(claims?.length));
  if (presented.length === 0) {
    if (candidates.some((claims) => claims?.length === 0)) return;
    throw new Unauthorized("This operation needs credentials.");
  }

  const login = new Login(request);
  const judged = andThen(request.app.options.loginThrottle?.check(request, false), () =>
    attempt(
      () => inTurn(presented, (claims) => login.meet(claims), Boolean),
      (error) => login.stop(error),
    ),
  );
  return andThen(judged, () => andThen(login.count(), () => login.conclude()));
}

/** The judging of one request's credentials. */
class Login {
  readonly #request: Exchange;
  readonly #verdicts = new Map<string, Authentication | undefined>();
  /** For each place, true if any scheme has accepted its credential, and else the requirement that it was refused in. */
  readonly #places = new Map<string | undefined, true | readonly Claim[]>();
  #accepted: Authentication[] | undefined;
  #refusal: unknown;

  constructor(request: Exchange) {
    this.#request = request;
  }

  /** Whether the requirement is met, scopes and all. One that lacks only scopes counts unless a later one is met. */
  meet(claims: readonly Claim[]): Awaitable<boolean> {
    const request = this.#request;
    const results: Authentication[] = [];
    const judged = inTurn(
      claims,
      (claim) => andThen(this.#verdictOn(claim, claims), (result) => result && results.push(result)),
      (count) => !count,
    );
    return andThen(judged, () => {
      if (results.length < claims.length) return false;
      const isGranted = claims.every(({ scopes }, index) =>
        scopes.every((scope) => grants(results[index]!).includes(scope)),
      );
      if (isGranted || !this.#accepted) {
        this.#accepted = results;
        request.auth = Object.fromEntries(claims.map(({ name }, index) => [name, results[index]!]));
        request.scopeRefusal = isGranted ? undefined : lackOfScope(request, claims);
      }
      return isGranted;
    });
  }

  /** An authenticator's error ends the request, but not before the guesses that came before it are counted. */
  stop(error: unknown): Awaitable<never> {
    return andThen(this.count(), () => {
      throw error;
    });
  }

  /** Asks the throttle after a success too: a right guess within a burst of wrong ones must not be told from them. */
  count(): Awaitable<unknown> {
    const { loginThrottle } = this.#request.app.options;
    if (!loginThrottle) return undefined;
    // Every request seems to bring a certificate, so its refusal counts only where nothing else is accepted.
    const refused = [...this.#places].flatMap(([place, claims]) =>
      claims !== true && (place || !this.#accepted) ? [guessOf(place, claims)] : [],
    );
    if (refused.length === 0) return loginThrottle.check(this.#request, false);
    return inTurn(refused, (guess) => loginThrottle.check(this.#request, true, guess));
  }

  conclude(): void {
    const request = this.#request;
    if (!this.#accepted) {
      const sentToken = /^bearer /i.test(request.header("authorization") ?? "");
      const headers = { "www-authenticate": challenges(request, sentToken ? { error: "invalid_token" } : undefined) };
      throw this.#refusal ?? new Unauthorized("The credentials were not accepted.", { headers });
    }
    request.user = this.#accepted[0]!.user;
    request.scopes = this.#accepted.flatMap(grants);
  }

  #verdictOn(
    { name, scopes, place, judge }: Claim,
    requirement: readonly Claim[],
  ): Awaitable<Authentication | undefined> {
    const key = JSON.stringify([name, scopes]);
    if (this.#verdicts.has(key)) return this.#verdicts.get(key);
    const note = (result?: Authentication | null): Authentication | undefined => {
      const verdict = successOf(result);
      this.#verdicts.set(key, verdict);
      this.#places.set(place, verdict ? true : (this.#places.get(place) ?? requirement));
      return verdict;
    };
    return attempt(
      () => andThen(judge(), note),
      (error) => {
        // Any 4xx is a verdict on the credential. Other errors are the server's.
        if (!isHttpError(error) || error.status >= 500) throw error;
        note();
        if (error.status !== 401) throw error;
        this.#refusal = error;
        return undefined;
      },
    );
  }
}

/** Undefined unless the request has a credential for each scheme. A scheme that is not declared never has one. */
function claimsFor(request: Exchange, requirement: SecurityRequirement): Claim[] | undefined {
  const actor = request.overrides?.actor;
  const claims: Claim[] = [];
  for (const [name, scopes] of Object.entries(requirement)) {
    const scheme = schemeNamed(request, name);
    if (!scheme) return undefined;
    const place = placeOf(scheme);
    if (actor) {
      claims.push({ name, scopes, place, judge: () => ({ user: actor.user, scopes: actor.scopes ?? scopes }) });
      continue;
    }
    const sent = extractCredential(request, scheme);
    if (sent === "missing") return undefined;
    const judge = (): ReturnType<Claim["judge"]> =>
      sent === "malformed"
        ? undefined
        : authenticatorFor(request, name)?.({ credential: sent.credential as never, scopes, request });
    claims.push({ name, scopes, place, sent: place && sent, judge });
  }
  return claims;
}

/** It has all of a requirement's credentials, since one password that is tried on many accounts is many guesses. */
function guessOf(place: string | undefined, claims: readonly Claim[]): string | undefined {
  return claims.every(({ sent }) => sent) ? JSON.stringify([place, claims.map(({ sent }) => sent)]) : undefined;
}

function placeOf(scheme: SecurityScheme): string | undefined {
  if (scheme.type === "mutualTLS") return undefined;
  if (scheme.type !== "apiKey") return "header authorization";
  return `${scheme.in} ${scheme.in === "header" ? scheme.name.toLowerCase() : scheme.name}`;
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
