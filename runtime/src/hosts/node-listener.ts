import type { IncomingMessage, ServerResponse } from "node:http";
import { HANDLER, type Handler, type Hostable } from "../http/handler.js";
import { RenderedReply } from "../http/reply.js";
import { problemReply } from "./framing.js";
import { NodeIncoming } from "./node-incoming.js";
import { respond, send, writeOwnHead } from "./node-reply.js";
import { authorityOf, BAD_HOST, originForm } from "./node-target.js";

export interface Listener {
  (request: IncomingMessage, response: ServerResponse): void;
  /** For the server's `checkContinue` event. Without it, Node asks for content that the app may never want. */
  readonly checkContinue: (request: IncomingMessage, response: ServerResponse) => void;
}

/**
 * The app as a listener for a `node:http` or `node:https` server that you start and stop yourself.
 *
 * @example
 * const listener = createListener(app);
 * createServer(listener).on("checkContinue", listener.checkContinue).listen(3000);
 */
export function createListener(app: Hostable): Listener {
  const handler = handlerOf(app);
  const listenerFor =
    (awaitsContinue: boolean) =>
    (request: IncomingMessage, response: ServerResponse): void => {
      const target = originForm(request.url ?? "/");
      const incoming = new NodeIncoming(request, response, target ?? "/");
      incoming.awaitsContinue = awaitsContinue;
      if (target !== undefined && authorityOf(request) !== undefined) respond(handler, incoming, writeOwnHead);
      else send(answerWithoutApp(request), handler, incoming, writeOwnHead);
    };
  return Object.assign(listenerFor(false), { checkContinue: listenerFor(true) });
}

export function handlerOf(app: Hostable): Handler {
  const handler = (app as Partial<Hostable> | undefined)?.[HANDLER];
  if (!handler) throw new TypeError("This is not a viewsmith app. Pass what createApp(...) returns.");
  return handler;
}

/** RFC 9112 §3.2 and §3.2.4. */
function answerWithoutApp(request: IncomingMessage): RenderedReply {
  if (authorityOf(request) === undefined) return problemReply(400, "Bad Request", BAD_HOST);
  if (request.url === "*" && request.method === "OPTIONS") return new RenderedReply(200);
  return problemReply(400, "Bad Request", "The request target must be a path or an HTTP URL.");
}
