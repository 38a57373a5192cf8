import { type Awaitable, isPromise } from "../http/awaitable.js";
import { isHttpError, NotImplemented } from "../http/errors.js";
import type { Reply } from "../http/reply.js";
import type { Exchange } from "./exchange.js";
import type { OperationRequest } from "./request.js";

type Handlers = Partial<Record<string, (request: Exchange) => Awaitable<Reply>>>;

/** `notImplemented` answers for a handler that is missing, and for one that still throws `NotImplemented`. */
export function callHandler(request: Exchange): Awaitable<Reply> {
  const view = request.view as unknown as Handlers;
  const name = request.operation!.handler;
  const handler = (request.method === "HEAD" && name === "get" && view["head"]) || view[name];
  const { notImplemented } = request.app.options;
  if (!handler) {
    if (!notImplemented) throw new NotImplemented();
    return notImplemented(request as OperationRequest);
  }
  if (!notImplemented) return handler.call(view, request);

  const standIn = (error: unknown): Awaitable<Reply> => {
    if (!isHttpError(error) || error.status !== 501) throw error;
    return notImplemented(request as OperationRequest);
  };
  try {
    const reply = handler.call(view, request);
    return isPromise(reply) ? Promise.resolve(reply).catch(standIn) : reply;
  } catch (error) {
    return standIn(error);
  }
}
