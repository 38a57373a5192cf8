import type { Exchange } from "../../exchange/exchange.js";
import type { Throttle } from "../../exchange/policies.js";
import { andThen, type Awaitable, inTurn } from "../../http/awaitable.js";
import { type HttpError, TooManyRequests } from "../../http/errors.js";

export function checkThrottles(request: Exchange): Awaitable<void> {
  const { policies, view, app } = request;
  const throttles = policies?.throttles ?? view!.throttles ?? app.options.throttles;
  return throttles?.length ? admit(request, throttles) : undefined;
}

/** Stops at the first refusal, so a request that a short window refuses does not use up a longer one after it. */
function admit(request: Exchange, throttles: readonly Throttle[]): Awaitable<void> {
  const { policies, view, operation, chosen } = request;
  const scope = policies?.throttles
    ? `operation ${operation!.id}`
    : view!.throttles
      ? `view ${chosen!.viewName}`
      : "app";
  return inTurn(throttles, (throttle) =>
    andThen(throttle.check(request, scope), (seconds) => {
      if (seconds !== undefined) throw tooMany(seconds);
    }),
  );
}

export function tooMany(seconds: number, detail?: string): HttpError {
  return new TooManyRequests(detail, { headers: { "retry-after": Math.max(1, Math.ceil(seconds)) } });
}
