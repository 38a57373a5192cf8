import type { Exchange } from "../exchange/exchange.js";
import { isDisabled } from "../exchange/loaded-route.js";
import type { ViewSteps } from "../exchange/view-steps.js";
import { andThen, attempt, type Awaitable, inTurn } from "../http/awaitable.js";
import { MethodNotAllowed } from "../http/errors.js";
import type { RenderedReply } from "../http/reply.js";
import { recover, renderAny } from "./error-reply.js";
import { loadObjects } from "./object-loaders.js";
import { renderResult } from "./render-result.js";

type Step = (view: ViewSteps, request: Exchange) => Awaitable<void>;

/** Each throws to refuse the request. */
const CHECKS: readonly Step[] = [
  (view, request) => view.setup(request),
  (view, request) => view.negotiate(request),
  (view, request) => view.determineVersion(request),
  (view, request) => view.authenticate(request),
  (view, request) => view.checkPermissions(request),
  (view, request) => view.checkThrottles(request),
  (view, request) => view.readParameters(request),
  (view, request) => view.readBody(request),
];

/** Never throws, and gives no promise unless a step does. */
export function dispatch(request: Exchange): Awaitable<RenderedReply> {
  const reply = attempt(
    () => (request.operation ? answerOperation(request) : answerMethod(request)),
    (error) => recover(request, error),
  );
  return andThen(reply, (rendered) => finalize(request, rendered));
}

function answerOperation(request: Exchange): Awaitable<RenderedReply> {
  const view = request.view!;
  const checked = inTurn(CHECKS, (check) => check(view, request));
  return andThen(checked, () => (request.around ? request.around(() => serve(request)) : serve(request)));
}

/** For a request that has passed the checks: its object, its preconditions, its handler. */
function serve(request: Exchange): Awaitable<RenderedReply> {
  const view = request.view!;
  const early = andThen(loadObjects(view, request), () => view.checkPreconditions(request));
  return andThen(early, (reply) =>
    reply ? renderAny(request, reply) : andThen(view.handle(request), (result) => renderResult(request, result)),
  );
}

/** 405, or OPTIONS, which needs no credentials. */
function answerMethod(request: Exchange): Awaitable<RenderedReply> {
  const view = request.view!;
  const route = request.chosen!;
  if (request.method !== "OPTIONS" || !route.allowedMethods.includes("OPTIONS") || isDisabled(view, route, "OPTIONS")) {
    throw new MethodNotAllowed();
  }
  return andThen(view.options ? view.options(request) : view.answerOptions(request), (reply) =>
    renderAny(request, reply),
  );
}

/** What `finalize` throws is not finalized again. */
function finalize(request: Exchange, reply: RenderedReply): Awaitable<RenderedReply> {
  return attempt(
    () => {
      const { varies, validators } = request;
      if (varies) reply.vary(...varies);
      if (validators && (reply.status < 300 || reply.status === 304))
        reply.headers = { ...validators, ...reply.headers };
      const final = request.view!.finalize(reply, request);
      return final === reply ? reply : andThen(final, (changed) => renderAny(request, changed));
    },
    (error) => recover(request, error),
  );
}
