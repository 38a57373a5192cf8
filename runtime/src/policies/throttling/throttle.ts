import type { Exchange } from "../../exchange/exchange.js";
import type { Throttle } from "../../exchange/policies.js";
import { andThen, type Awaitable, inTurn } from "../../http/awaitable.js";
import { type HttpError, TooManyRequests } from "../../http/errors.js";

export function checkThrottles(request: Exchange): Awaitable<void> {
  const required = request.required?.throttles;
  if (!required) return checkNearest(request);
  return andThen(checkEach(request, required, `required ${request.operation!.id}`), () => checkNearest(request));
}

function checkNearest(request: Exchange): Awaitable<void> {
  const { policies, view, app, operation, chosen } = request;
  const throttles = policies?.throttles ?? view!.throttles ?? app.options.throttles;
  if (!throttles?.length) return;
  const scope = policies?.throttles
    ? `operation ${operation!.id}`
    : view!.throttles
      ? `view ${chosen!.viewName}`
      : "app";
  return checkEach(request, throttles, scope);
}

/** Stops at the first refusal, so a request that a short window refuses does not use up a longer one after it. */
function checkEach(request: Exchange, throttles: readonly Throttle[], scope: string): Awaitable<void> {
  return inTurn(throttles, (throttle) =>
    andThen(throttle.check(request, scope), (seconds) => {
      if (seconds !== undefined) throw tooMany(seconds);
    }),
  );
}

export function tooMany(seconds: number, detail?: string): HttpError {
  return new TooManyRequests(detail, { headers: { "retry-after": Math.max(1, Math.ceil(seconds)) } });
}
