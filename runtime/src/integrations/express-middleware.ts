import type { IncomingMessage, ServerResponse } from "node:http";
import { exchangeOf } from "../exchange/exchange.js";
import type { Middleware } from "../exchange/policies.js";
import { HttpError, isHttpError } from "../http/errors.js";
import { RenderedReply } from "../http/reply.js";
import { AS_EXPRESS_GAVE_IT, type ExpressIncoming } from "./express.js";

interface ExpressError {
  status?: number;
  statusCode?: number;
  expose?: boolean;
  message?: string;
  headers?: Record<string, string>;
}

/** What nginx logs for a client that left before its reply. It is never sent. */
const CLIENT_LEFT = 499;

/**
 * Express middleware as the app's or a view's. The view runs only if it calls `next()`; it may answer by itself, or
 * give an error. It finds the path's variables in `req.params`.
 *
 * @example middleware = [fromExpress(passport.authenticate("jwt", { session: false }))];
 */
export function fromExpress<Request extends IncomingMessage, Response extends ServerResponse>(
  middleware: (request: Request, response: Response, next: (error?: unknown) => void) => unknown,
): Middleware {
  return async (request, next) => {
    // By shape, so that two installed copies agree.
    const incoming = exchangeOf(request).incoming as Partial<ExpressIncoming>;
    if (incoming.isAnswered === undefined) {
      throw new Error("Middleware from fromExpress needs Express's request. Serve the app through toExpress.");
    }
    const [raw, response] = [incoming.request as Request & { params?: object }, incoming.response as Response];
    raw.params = { ...raw.params, ...request.pathValues };

    const isAdmitted = await new Promise<boolean>((resolve, reject) => {
      if (response.destroyed) return resolve(false);
      response.once("close", () => resolve(false));
      // A guard that forgot `return` after its refusal has refused all the same.
      const done = (error?: unknown): void => (error ? reject(error) : resolve(!response.headersSent));
      Promise.resolve(middleware(raw as Request, response, done)).catch(reject);
    }).catch((error: unknown) => {
      throw asHttpError(error);
    });
    if (isAdmitted) return next();
    incoming.isAnswered = true;
    return new RenderedReply(response.headersSent ? response.statusCode : CLIENT_LEFT);
  };
}

/** Express's errors carry their status, and say whether the client may read their message, as http-errors makes them. */
function asHttpError(error: unknown): unknown {
  if (error === "route" || error === "router") {
    return new Error(`Middleware from fromExpress called next("${error}"), but a view has no next route.`);
  }
  if (isHttpError(error) || typeof error !== "object" || !error) return error;
  const { statusCode, status = statusCode, expose, message, headers } = error as ExpressError;
  if (!(status && Number.isInteger(status) && status >= 400 && status < 500)) return error;
  const converted = new HttpError(status, expose ? message : undefined, { cause: error, ...(headers && { headers }) });
  return Object.assign(converted, { [AS_EXPRESS_GAVE_IT]: error });
}
