import type { Exchange } from "../exchange/exchange.js";
import { isDisabled } from "../exchange/loaded-route.js";
import { andThenWith, attempt, type Awaitable, isPromise } from "../http/awaitable.js";
import { MethodNotAllowed } from "../http/errors.js";
import type { RenderedReply, Reply } from "../http/reply.js";
import { recover, renderAny } from "./error-reply.js";
import { loadObjects } from "./object-loaders.js";
import { renderResult } from "./render-result.js";

/** Never throws, and gives no promise unless a step does. `done` counts the checks that have already passed. */
export function dispatch(request: Exchange, done: number = 0): Awaitable<RenderedReply> {
  const view = request.view!;
  let step: Awaitable<void>;
  try {
    if (!request.operation) return conclude(request, answerMethod(request));
    // Each throws to refuse the request. They are written out, as the engine cannot inline calls from a list.
    if (done < 1 && isPromise((step = view.setup(request)))) return resume(request, step, 1);
    if (done < 2 && isPromise((step = view.negotiate(request)))) return resume(request, step, 2);
    if (done < 3 && isPromise((step = view.determineVersion(request)))) return resume(request, step, 3);
    if (done < 4 && isPromise((step = view.authenticate(request)))) return resume(request, step, 4);
    if (done < 5 && isPromise((step = view.checkPermissions(request)))) return resume(request, step, 5);
    if (done < 6 && isPromise((step = view.checkThrottles(request)))) return resume(request, step, 6);
    if (done < 7 && isPromise((step = view.readParameters(request)))) return resume(request, step, 7);
    if (done < 8 && isPromise((step = view.readBody(request)))) return resume(request, step, 8);
    return conclude(request, request.around ? request.around(serve.bind(undefined, request)) : serve(request));
  } catch (error) {
    return fail(request, error);
  }
}

function resume(request: Exchange, step: Promise<void>, done: number): Promise<RenderedReply> {
  return Promise.resolve(step).then(
    () => dispatch(request, done),
    (error: unknown) => fail(request, error),
  );
}

function conclude(request: Exchange, reply: Awaitable<RenderedReply>): Awaitable<RenderedReply> {
  if (!isPromise(reply)) return finalize(request, reply);
  return Promise.resolve(reply).then(finalize.bind(undefined, request), fail.bind(undefined, request));
}

function fail(request: Exchange, error: unknown): Awaitable<RenderedReply> {
  return andThenWith(request, recover(request, error), finalize);
}

/** For a request that has passed the checks: its object, its preconditions, its handler. */
function serve(request: Exchange): Awaitable<RenderedReply> {
  const early = andThenWith(request, loadObjects(request.view!, request), checkPreconditions);
  return andThenWith(request, early, handle);
}

function checkPreconditions(request: Exchange): Awaitable<Reply | undefined> {
  return request.view!.checkPreconditions(request);
}

function handle(request: Exchange, early: Reply | undefined): Awaitable<RenderedReply> {
  if (early) return renderAny(request, early);
  request.isHandled = true;
  return andThenWith(request, request.view!.handle(request), renderResult);
}

/** 405, or OPTIONS, which needs no credentials. */
function answerMethod(request: Exchange): Awaitable<RenderedReply> {
  const view = request.view!;
  const route = request.chosen!;
  if (request.method !== "OPTIONS" || !route.allowedMethods.includes("OPTIONS") || isDisabled(view, route, "OPTIONS")) {
    throw new MethodNotAllowed();
  }
  return andThenWith(request, view.options ? view.options(request) : view.answerOptions(request), renderAny);
}

/** What `finalize` throws is not finalized again. */
function finalize(request: Exchange, reply: RenderedReply): Awaitable<RenderedReply> {
  return attempt(
    () => {
      if (request.varies?.length) reply.vary(...request.varies);
      const supplied = request.headersFor(reply.status);
      if (supplied) reply.headers = { ...supplied, ...reply.headers };
      const final = request.view!.finalize(reply, request);
      return final === reply ? reply : andThenWith(request, final, renderAny);
    },
    (error) => recover(request, error),
  );
}
