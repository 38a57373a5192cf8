import type { Exchange } from "../exchange/exchange.js";
import { own } from "../exchange/ownership.js";
import { andThen, attempt, type Awaitable } from "../http/awaitable.js";
import { HttpError } from "../http/errors.js";
import { JSON_TYPE } from "../http/media-type.js";
import { RenderedReply, type Reply } from "../http/reply.js";
import { isTyped } from "../wire/replies/written.js";
import { declaredPartOf } from "../wire/replies/error-body.js";
import { renderHeaders } from "../wire/replies/headers.js";
import { type Problem, problemOf } from "../wire/replies/problem.js";
import { declaredReply, renderReply } from "../wire/replies/render-reply.js";
import { isStream } from "../wire/replies/streams.js";
import { httpErrorFor } from "./map-error.js";

const PROBLEM = "application/problem+json";

/** Renders a reply that the description does not govern: one from middleware or a hook, or a problem document. */
export function renderAny(request: Exchange, reply: Reply): RenderedReply {
  if (!reply) throw new TypeError("Middleware or a hook of the view gave no reply. Is a `return` missing?");
  return own(request, renderReply(reply, undefined, undefined, request.wire));
}

/** Renders the user's own reply to an error, with the writer of its status if there is one. */
function renderError(request: Exchange, reply: Reply): RenderedReply {
  const { operation, wire } = request;
  const declared =
    operation &&
    reply &&
    !(reply instanceof RenderedReply) &&
    !("bodyUsed" in reply) &&
    declaredReply(operation, reply.status);
  // A refusal would end a stream.
  if (!declared || isStream(reply.body)) return renderAny(request, reply);
  try {
    if (declared.content?.some(isTyped)) {
      return renderAny(request, renderReply(reply, operation, JSON_TYPE, { ...wire, replyValidation: undefined }));
    }
  } catch {
    // One `formatError` serves every operation, so an error of another shape keeps its status.
  }
  return renderAny(request, declaredPartOf(reply, declared, wire.requestValidation));
}

/** The reply for something thrown. Never throws: if `handleError` fails, the default has a try, then a bare 500. */
export function recover(request: Exchange, error: unknown): Awaitable<RenderedReply> {
  const { view } = request;
  request.error = error;
  if (request.overrides) request.overrides.hasThrown = true;
  const handled = (): Awaitable<RenderedReply> =>
    andThen(view ? view.handleError(error, request) : errorReply(error, request), (reply) =>
      renderError(request, reply),
    );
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
  const error = httpErrorFor(thrown, request);
  const problem: Problem = problemOf(error, "errors" in error ? validationStatus : undefined);
  const headers = renderHeaders(error.options.headers);
  // RFC 9110 §15.5.2 and §15.5.6 demand these, whoever threw the error.
  if (error.status === 401) headers["www-authenticate"] ??= request.app.guard?.challenges(request) ?? "Bearer";
  if (error.status === 405) headers["allow"] ??= request.allowedMethods.join(", ");

  const reply = formatError?.(problem, request);
  const rendered = reply
    ? renderError(request, reply)
    : renderAny(request, { status: problem.status, body: problem, mediaType: PROBLEM });
  rendered.headers = { ...headers, ...rendered.headers };
  return rendered;
}
