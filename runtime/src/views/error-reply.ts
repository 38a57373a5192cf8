import type { Exchange } from "../exchange/exchange.js";
import { own } from "../exchange/ownership.js";
import { andThen, attempt, type Awaitable } from "../http/awaitable.js";
import { HttpError, isHttpError } from "../http/errors.js";
import { RenderedReply, type Reply } from "../http/reply.js";
import { renderHeaders } from "../wire/replies/headers.js";
import { type Problem, problemOf } from "../wire/replies/problem.js";
import { renderReply } from "../wire/replies/render-reply.js";

const PROBLEM = "application/problem+json";

/** Renders a reply that the description does not govern: one from middleware, a hook or an error. */
export function renderAny(request: Exchange, reply: Reply): RenderedReply {
  if (!reply) throw new TypeError("Middleware or a hook of the view gave no reply. Is a `return` missing?");
  return own(request, renderReply(reply, undefined, undefined, request.wire));
}

/** The reply for something thrown. Never throws: if `handleError` fails, the default has a try, then a bare 500. */
export function recover(request: Exchange, error: unknown): Awaitable<RenderedReply> {
  const { view } = request;
  request.error = error;
  if (request.overrides) request.overrides.hasThrown = true;
  const handled = (): Awaitable<RenderedReply> =>
    andThen(view ? view.handleError(error, request) : errorReply(error, request), (reply) => renderAny(request, reply));
  return attempt(handled, (thrown) => {
    try {
      return errorReply((request.error = thrown), request);
    } catch (last) {
      request.report(last);
      return new RenderedReply(500, { "content-type": PROBLEM }, JSON.stringify(problemOf(new HttpError(500))));
    }
  });
}

/** An HTTP error becomes its problem document. Anything else is logged, and becomes a 500 that reveals nothing. */
export function errorReply(thrown: unknown, request: Exchange): RenderedReply {
  const { formatError, validationStatus } = request.app.options;
  const error = isHttpError(thrown) ? thrown : new HttpError(500);
  const isFault = error !== thrown || (error.status >= 500 && error.cause !== undefined);
  const isOurs = !isClientGone(thrown, request) && !request.incoming.takeError?.(thrown);
  if (isFault && isOurs) request.report(thrown);

  const problem: Problem = problemOf(error, "errors" in error ? validationStatus : undefined);
  const headers = renderHeaders(error.options.headers);
  // RFC 9110 §15.5.2 and §15.5.6 demand these, whoever threw the error.
  if (error.status === 401) headers["www-authenticate"] ??= request.app.guard?.challenges(request) ?? "Bearer";
  if (error.status === 405) headers["allow"] ??= request.allowedMethods.join(", ");

  const reply = formatError?.(problem, request) ?? { status: problem.status, body: problem, mediaType: PROBLEM };
  const rendered = renderAny(request, reply);
  rendered.headers = { ...headers, ...rendered.headers };
  return rendered;
}

/** A handler that passes `request.signal` on is interrupted when the client leaves. That is no fault of the server. */
function isClientGone(error: unknown, request: Exchange): boolean {
  return (error as Error | undefined)?.name === "AbortError" && request.signal.aborted;
}
