import type { Awaitable } from "../awaitable.js";
import { type HttpError, TooManyRequests } from "../errors.js";
import { run, type Steps, wait } from "../steps.js";
import type { Exchange } from "../views/exchange.js";
import type { ViewRequest } from "../views/request.js";
import { addressKey } from "./address-key.js";
import type { ThrottleStore } from "./store.js";

/** Views are made anew for each request, so a throttle keeps its counts in the app's store, not in itself. */
export interface Throttle<Types = unknown> {
  /**
   * Counts the request. Gives the seconds that the client must wait, or undefined to admit it.
   * `scope` names the place where the throttle is set: the app, one view or one operation.
   */
  check(request: ViewRequest<Types>, context: { store: ThrottleStore; scope: string }): Awaitable<number | undefined>;
}

/** At most `limit` in each window of `seconds`. */
export interface Rate {
  limit: number;
  seconds: number;
}

export function checkRate({ limit, seconds }: Rate, owner: string): void {
  if (Number.isInteger(limit) && limit >= 0 && Number.isInteger(seconds) && seconds > 0) return;
  throw new RangeError(`${owner} needs whole numbers: a \`limit\` of 0 or more, and \`seconds\` of 1 or more.`);
}

export function checkThrottles(request: Exchange): Awaitable<void> {
  const { policies, view, app } = request;
  const throttles = policies?.throttles ?? view!.throttles ?? app.options.throttles;
  return throttles?.length ? run(admit(request, throttles)) : undefined;
}

/** Stops at the first refusal, so a request that a short window refuses does not use up a longer one after it. */
function* admit(request: Exchange, throttles: readonly Throttle[]): Steps<void> {
  const { policies, view, operation, chosen, app } = request;
  const scope = policies?.throttles
    ? `operation ${operation!.id}`
    : view!.throttles
      ? `view ${chosen!.viewName}`
      : "app";
  for (const throttle of throttles) {
    const seconds = yield* wait(throttle.check(request, { store: app.throttleStore, scope }));
    if (seconds !== undefined) throw tooMany("Too many requests.", seconds);
  }
}

/** Counts a refused credential against its address, and throws 429 once that has none left. */
export function* checkLogins(request: Exchange, isRefused: boolean): Steps<void> {
  const { throttleStore, options } = request.app;
  if (!options.loginThrottle) return;
  const { limit, seconds } = options.loginThrottle;
  const key = `logins ${addressKey(request.address)}`;
  const tally = yield* wait(isRefused ? throttleStore.increment(key, seconds) : throttleStore.read(key, seconds));
  if (tally && tally.count > (isRefused ? limit : Math.max(limit - 1, 0))) {
    throw tooMany("Too many credentials were refused.", tally.remainingMs / 1000);
  }
}

function tooMany(detail: string, seconds: number): HttpError {
  return new TooManyRequests(detail, { headers: { "retry-after": Math.max(1, Math.ceil(seconds)) } });
}
