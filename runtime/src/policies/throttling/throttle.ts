import type { Awaitable } from "../../http/awaitable.js";
import { type HttpError, TooManyRequests } from "../../http/errors.js";
import { run, type Steps, wait } from "../../http/steps.js";
import type { Exchange } from "../../views/exchange.js";
import type { ViewRequest } from "../../views/request.js";

/** Views are made anew for each request, so a throttle must keep its counts outside the view. */
export interface Throttle<Types = unknown> {
  /**
   * Counts the request. Gives the seconds that the client must wait, or undefined to admit it.
   * `scope` names the place where the throttle is set: the app, one view or one operation.
   */
  check(request: ViewRequest<Types>, scope: string): Awaitable<number | undefined>;
}

export function checkThrottles(request: Exchange): Awaitable<void> {
  const { policies, view, app } = request;
  const throttles = policies?.throttles ?? view!.throttles ?? app.options.throttles;
  return throttles?.length ? run(admit(request, throttles)) : undefined;
}

/** Stops at the first refusal, so a request that a short window refuses does not use up a longer one after it. */
function* admit(request: Exchange, throttles: readonly Throttle[]): Steps<void> {
  const { policies, view, operation, chosen } = request;
  const scope = policies?.throttles
    ? `operation ${operation!.id}`
    : view!.throttles
      ? `view ${chosen!.viewName}`
      : "app";
  for (const throttle of throttles) {
    const seconds = yield* wait(throttle.check(request, scope));
    if (seconds !== undefined) throw tooMany(seconds);
  }
}

export function tooMany(seconds: number, detail?: string): HttpError {
  return new TooManyRequests(detail, { headers: { "retry-after": Math.max(1, Math.ceil(seconds)) } });
}
