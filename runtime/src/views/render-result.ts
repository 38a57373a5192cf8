import type { Exchange } from "../exchange/exchange.js";
import { own } from "../exchange/ownership.js";
import { andThen, type Awaitable } from "../http/awaitable.js";
import { RenderedReply, type Reply } from "../http/reply.js";
import { auditObjectChecks } from "../policies/security/object-permissions.js";
import { renderReply } from "../wire/replies/render-reply.js";
import { BodyStream } from "../wire/replies/streams.js";
import type { WireSettings } from "../wire/settings.js";
import { renderAny } from "./error-reply.js";
import { startStream } from "./start-stream.js";

/** Renders what a handler gave, by the operation's declared replies. */
export function renderResult(request: Exchange, reply: Reply): Awaitable<RenderedReply> {
  const { operation } = request;
  if (!reply) throw new TypeError(`The handler of ${operation!.id} gave no reply. Return { status, body }.`);
  if (request.overrides && !("bodyUsed" in reply)) request.overrides.returned = reply.body;
  const replyType = request.app.mediaTypeSupport?.writableType(request, reply) ?? request.replyType;
  const wire = request.wire.replyValidation ? withSuppliedHeaders(request, reply.status) : request.wire;
  const rendered = own(
    request,
    renderReply(reply, request.chosen!.isDescribed ? operation : undefined, replyType, wire, request.sharesBytes),
  );
  if (rendered.headers["etag"]?.includes('"') === false)
    request.warn(`The ETag of ${operation!.id} needs double quotes, or no condition can match it.`);

  return andThen(auditObjectChecks(request, rendered.status), () => {
    if (request.heldAnswer && rendered.status < 300) return renderAny(request, request.heldAnswer());
    // A Response, or a reply that is already rendered, is sent as it is.
    if (!(rendered.body instanceof BodyStream) || "bodyUsed" in reply || reply instanceof RenderedReply)
      return rendered;
    return startStream(request, rendered, rendered.body);
  });
}

function withSuppliedHeaders(request: Exchange, status: number): WireSettings {
  const suppliedHeaders = Object.keys(request.headersFor(status) ?? {});
  if (request.varies?.length) suppliedHeaders.push("vary");
  return { ...request.wire, suppliedHeaders };
}
