import type { Exchange } from "../exchange/exchange.js";
import type { OperationRequest } from "../exchange/request.js";
import { attempt, type Awaitable } from "../http/awaitable.js";
import { isHttpError, NotImplemented } from "../http/errors.js";
import type { Reply } from "../http/reply.js";
import { skipObjectPermissions } from "../policies/security/object-permissions.js";

type Handlers = Partial<Record<string, (request: Exchange) => Awaitable<Reply>>>;

/** `notImplemented` answers for a handler that is missing, and for one that still throws `NotImplemented`. */
export function callHandler(request: Exchange): Awaitable<Reply> {
  const view = request.view as unknown as Handlers;
  const name = request.operation!.handler;
  const handler = (request.method === "HEAD" && name === "get" && view["head"]) || view[name];
  const { notImplemented } = request.app.options;
  if (handler && !notImplemented) return handler.call(view, request);
  if (!notImplemented) throw new NotImplemented();

  const standIn = (): Awaitable<Reply> => {
    skipObjectPermissions(request);
    return notImplemented(request as OperationRequest);
  };
  if (!handler) return standIn();
  return attempt(
    () => handler.call(view, request),
    (error) => {
      if (!isHttpError(error) || error.status !== 501) throw error;
      return standIn();
    },
  );
}
