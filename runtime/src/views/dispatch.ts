import { andThen, type Awaitable, isPromise } from "../http/awaitable.js";
import { MethodNotAllowed } from "../http/errors.js";
import { renderReply } from "../wire/replies/render-reply.js";
import { BodyStream } from "../wire/replies/streams.js";
import { RenderedReply, type Reply } from "../http/reply.js";
import { isDisabled } from "../routing/route.js";
import { recover, renderAny } from "./error-reply.js";
import type { Exchange } from "./exchange.js";
import { own } from "./ownership.js";
import { startStream } from "./start-stream.js";
import type { View } from "./view.js";

/** Each throws to refuse the request. */
const CHECKS: readonly ((view: View, request: Exchange) => Awaitable<void>)[] = [
  (view, request) => view.setup(request),
  (view, request) => view.negotiate(request),
  (view, request) => view.determineVersion(request),
  (view, request) => view.authenticate(request),
  (view, request) => view.checkPermissions(request),
  (view, request) => view.checkThrottles(request),
  (view, request) => view.readParameters(request),
  (view, request) => view.readBody(request),
];

/** Written with plain calls, as a closure or a promise for each step would cost more than the steps do. */
export function dispatch(request: Exchange): Awaitable<RenderedReply> {
  return settle(request, request.operation ? checkFrom : answerMethod, 0);
}

/** Runs `step` and sends what comes of it: its reply through `finalize`, or its error through `handleError` first. */
function settle<Value>(
  request: Exchange,
  step: (request: Exchange, value: Value) => Awaitable<RenderedReply>,
  value: Value,
): Awaitable<RenderedReply> {
  try {
    return step(request, value);
  } catch (error) {
    return fail(request, error);
  }
}

/** Goes on with `step` once `pending` has its value, at the cost of one promise. */
function resume<Value>(
  request: Exchange,
  pending: Promise<Value>,
  step: (request: Exchange, value: Value) => Awaitable<RenderedReply>,
): Promise<RenderedReply> {
  return Promise.resolve(pending).then(
    (value) => settle(request, step, value),
    (error: unknown) => fail(request, error),
  );
}

function checkFrom(request: Exchange, first: number): Awaitable<RenderedReply> {
  const view = request.view!;
  for (let index = first; index < CHECKS.length; index++) {
    const pending = CHECKS[index]!(view, request);
    if (pending && isPromise(pending)) return resume(request, pending, () => checkFrom(request, index + 1));
  }
  const early = view.checkPreconditions(request);
  return early && isPromise(early) ? resume(request, early, handleUnless) : handleUnless(request, early);
}

function handleUnless(request: Exchange, early: Reply | undefined): Awaitable<RenderedReply> {
  if (early) return sendAny(request, early);
  const reply = request.view!.handle(request);
  return isPromise(reply) ? resume(request, reply, send) : send(request, reply);
}

/** 405, or OPTIONS, which needs no credentials. */
function answerMethod(request: Exchange): Awaitable<RenderedReply> {
  const view: View & { options?(request: Exchange): Awaitable<Reply> } = request.view!;
  const route = request.chosen!;
  if (request.method !== "OPTIONS" || !route.allowedMethods.includes("OPTIONS") || isDisabled(view, route, "OPTIONS")) {
    throw new MethodNotAllowed();
  }
  const reply = view.options ? view.options(request) : view.answerOptions(request);
  return isPromise(reply) ? resume(request, reply, sendAny) : sendAny(request, reply);
}

function send(request: Exchange, reply: Reply): Awaitable<RenderedReply> {
  const { operation, replyType, wire } = request;
  if (!reply) throw new TypeError(`The handler of ${operation!.id} gave no reply. Return { status, body }.`);
  if (request.trial && !("bodyUsed" in reply)) request.trial.returned = reply.body;
  const rendered = own(
    request,
    renderReply(reply, request.chosen!.isDescribed ? operation : undefined, replyType, wire),
  );
  // A Response, or a reply that is already rendered, is sent as it is.
  if (!(rendered.body instanceof BodyStream) || "bodyUsed" in reply || reply instanceof RenderedReply) {
    return finish(request, rendered);
  }
  return resume(request, startStream(request, rendered, rendered.body), finish);
}

function sendAny(request: Exchange, reply: Reply): Awaitable<RenderedReply> {
  return finish(request, renderAny(request, reply));
}

function fail(request: Exchange, error: unknown): Awaitable<RenderedReply> {
  return andThen(recover(request, error), (reply) => finish(request, reply));
}

/** Never throws. What `finalize` throws is not finalized again. */
function finish(request: Exchange, reply: RenderedReply): Awaitable<RenderedReply> {
  try {
    const { varies, validators } = request;
    if (varies) reply.vary(...varies);
    if (validators && (reply.status < 300 || reply.status === 304)) reply.headers = { ...validators, ...reply.headers };
    const final = request.view!.finalize(reply, request);
    if (final === reply) return reply;
    if (!isPromise(final)) return renderAny(request, final);
    return final.then((settled) => renderAny(request, settled)).catch((error: unknown) => recover(request, error));
  } catch (error) {
    return recover(request, error);
  }
}
