import { subscribe } from "node:diagnostics_channel";
import type { IncomingMessage, ServerResponse } from "node:http";
import { handlerOf, type Hostable } from "../http/handler.js";
import { type ContentHolder, MountedIncoming, rememberPeer, writeSharedHead } from "./mounted.js";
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
  watchArrivals();
  return function viewsmith(request: IncomingMessage & ContentHolder & { baseUrl?: string }, response, next) {
    const target = originForm(request.url ?? "/");
    if (target === undefined || !handler.owns(target, request.method)) return next();
    const at = { mountPath: request.baseUrl ?? "", target };
    respond(new MountedIncoming(handler, request, response, at, request), writeSharedHead);
  };
}

let isWatching = false;

/** Express has no hook that runs before its other middleware, but Node tells of each request as it arrives. */
function watchArrivals(): void {
  if (isWatching) return;
  isWatching = true;
  subscribe("http.server.request.start", (message) => rememberPeer((message as { request: IncomingMessage }).request));
}
