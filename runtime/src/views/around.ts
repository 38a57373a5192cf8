import { exchangeOf } from "../exchange/exchange.js";
import type { Middleware } from "../exchange/policies.js";
import type { OperationRequest, ViewRequest } from "../exchange/request.js";
import type { Awaitable } from "../http/awaitable.js";
import type { RenderedReply, Reply } from "../http/reply.js";
import { recover, renderAny } from "./error-reply.js";

/** A request that has passed its checks: it has an operation, its parameters and body, and any user that it needs. */
export type CheckedRequest<Types = unknown> = ViewRequest<Types> & Pick<OperationRequest, "route" | "operation">;

/**
 * Makes middleware that runs once a request has passed its checks. It surrounds `loadObject`, the preconditions and
 * the handler, and `next` never rejects. To type the user and the body, give `request` an operation's generated type.
 *
 * @example around(async ({ user, body }: PayRequest, next) => audit(user.id, body, await next()))
 */
export function around<Types = unknown, Request extends { readonly operation: object } = CheckedRequest<Types>>(
  hook: (request: Request, next: () => Promise<RenderedReply>) => Awaitable<Reply>,
): Middleware<Types> {
  return (request, enter) => {
    const exchange = exchangeOf(request);
    exchange.wrap(async (work) => {
      let isCalled = false;
      const next = (): Promise<RenderedReply> => {
        if (isCalled) throw new Error("around() called next() twice, but a request can be handled only once.");
        isCalled = true;
        return (async () => work())().catch((error: unknown) => recover(exchange, error));
      };
      return renderAny(exchange, await hook(request as unknown as Request, next));
    });
    return enter();
  };
}
