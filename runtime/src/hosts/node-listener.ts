import { handlerOf, type Hostable } from "../http/handler.js";
import { RenderedReply } from "../http/reply.js";
import { problemReply } from "./framing.js";
import { NodeIncoming } from "./node-incoming.js";
import type { NodeRequest, NodeResponse } from "./node-messages.js";
import { respond, send, writeOwnHead } from "./node-reply.js";
import { authorityOf, BAD_HOST, originForm } from "./node-target.js";
import { keepTicksFast } from "./node-ticks.js";

export interface Listener {
  (request: NodeRequest, response: NodeResponse): void;
  /** For the server's `checkContinue` event. Without it, Node asks for content that the app may never want. */
  readonly checkContinue: (request: NodeRequest, response: NodeResponse) => void;
}

/**
 * The app as a listener for a `node:http`, `node:https` or `node:http2` server that you start and stop yourself.
 *
 * @example
 * const listener = createListener(app);
 * createServer(listener).on("checkContinue", listener.checkContinue).listen(3000);
 */
export function createListener(app: Hostable): Listener {
  const handler = handlerOf(app);
  keepTicksFast();
  const listenerFor =
    (awaitsContinue: boolean) =>
    (request: NodeRequest, response: NodeResponse): void => {
      const target = originForm(request.url ?? "/");
      const incoming = new NodeIncoming(handler, request, response, target ?? "/");
      incoming.awaitsContinue = awaitsContinue;
      if (target !== undefined && authorityOf(request) !== undefined) respond(incoming, writeOwnHead);
      else send(answerWithoutApp(request), incoming, writeOwnHead);
    };
  return Object.assign(listenerFor(false), { checkContinue: listenerFor(true) });
}

/** RFC 9112 §3.2 and §3.2.4. */
function answerWithoutApp(request: NodeRequest): RenderedReply {
  if (authorityOf(request) === undefined) return problemReply(400, "Bad Request", BAD_HOST);
  if (request.url === "*" && request.method === "OPTIONS") return new RenderedReply(200);
  return problemReply(400, "Bad Request", "The request target must be a path or an HTTP URL.");
}
