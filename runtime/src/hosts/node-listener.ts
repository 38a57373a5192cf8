import { METHODS } from "node:http";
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
  warnOfUnknownMethods(app);
  const listenerFor =
    (awaitsContinue: boolean) =>
    (request: NodeRequest, response: NodeResponse): void => {
      const target = originForm(request.url ?? "/");
      const incoming = new NodeIncoming(handler, request, response, target ?? "/");
      incoming.takesSharedBytes = true;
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

/** Node's parser refuses a request with a method that is not in its list, and takes CONNECT for a tunnel. */
function warnOfUnknownMethods(app: Hostable): void {
  const { api } = app as { api?: { routes: Record<string, { methods: object }> } };
  const unknown = Object.entries(api?.routes ?? {}).flatMap(([path, { methods }]) =>
    Object.keys(methods).flatMap((method) =>
      METHODS.includes(method) && method !== "CONNECT" ? [] : `${method} ${path}`,
    ),
  );
  if (unknown.length === 0) return;
  const message = `Node.js does not pass these methods on over HTTP/1, so they cannot be reached: ${unknown.join(", ")}`;
  process.emitWarning(message, { code: "VIEWSMITH_UNKNOWN_METHOD" });
}
