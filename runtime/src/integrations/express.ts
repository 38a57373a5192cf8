import type { IncomingMessage, ServerResponse } from "node:http";
import type { Hostable } from "../http/handler.js";
import { type ContentHolder, MountedIncoming, writeSharedHead } from "./mounted.js";
import { handlerOf } from "../hosts/node-listener.js";
import { respond } from "../hosts/node-reply.js";
import { originForm } from "../hosts/node-target.js";

/**
 * The app as middleware for Express 4 or 5. Other paths go on to the next middleware; `request.raw` is Express's.
 *
 * @example server.use("/api", toExpress(app));
 */
export function toExpress(
  app: Hostable,
): (request: IncomingMessage, response: ServerResponse, next: () => void) => void {
  const handler = handlerOf(app);
  return function viewsmith(request: IncomingMessage & ContentHolder & { baseUrl?: string }, response, next) {
    const target = originForm(request.url ?? "/");
    if (target === undefined || !handler.owns(target, request.method)) return next();
    const at = { mountPath: request.baseUrl ?? "", target };
    respond(handler, new MountedIncoming(request, response, at, request), writeSharedHead);
  };
}
