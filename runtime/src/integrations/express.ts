import { subscribe } from "node:diagnostics_channel";
import type { IncomingMessage, ServerResponse } from "node:http";
import { isStream } from "../hosts/framing.js";
import { send, sendable } from "../hosts/node-reply.js";
import { originForm } from "../hosts/node-target.js";
import { ReplyStream } from "../hosts/reply-stream.js";
import { andThen } from "../http/awaitable.js";
import { isHttpError } from "../http/errors.js";
import { handlerOf, type Hostable } from "../http/handler.js";
import type { RenderedReply } from "../http/reply.js";
import { type ContentHolder, mergedHeaders, MountedIncoming, rememberPeer, writeSharedHead } from "./mounted.js";

export interface ExpressOptions {
  /**
   * Which errors go on to Express's error handler, in place of the app's problem document and its log: those that are
   * no `HttpError`, or all. By default none.
   */
  passErrors?: "unexpected" | "all" | undefined;
}

/** On an `HttpError` made from an error of Express middleware: that error, which Express's error handler knows. */
export const AS_EXPRESS_GAVE_IT: unique symbol = Symbol.for("viewsmith.expressError");

export class ExpressIncoming extends MountedIncoming {
  passErrors: ExpressOptions["passErrors"];
  /** The error that is to go on to Express. */
  taken: { error: unknown } | undefined;
  /** Express middleware has sent a reply of its own. */
  isAnswered = false;

  takeError(error: unknown): boolean {
    if (!this.passErrors || (this.passErrors === "unexpected" && isHttpError(error))) return false;
    this.dropError();
    this.taken = { error };
    return true;
  }

  /** An error that does not reach Express after all is logged, as it would have been. */
  dropError(): void {
    if (this.taken && !isHttpError(this.taken.error)) this.handler.report(this.taken.error, this);
    this.taken = undefined;
  }
}

/**
 * The app as middleware for Express 4 or 5. Other paths go on to the next middleware; `request.raw` is Express's.
 *
 * @example server.use("/api", toExpress(app));
 */
export function toExpress(
  app: Hostable,
  { passErrors }: ExpressOptions = {},
): (request: IncomingMessage, response: ServerResponse, next: (error?: unknown) => void) => void {
  const handler = handlerOf(app);
  if (passErrors !== undefined && passErrors !== "unexpected" && passErrors !== "all") {
    throw new TypeError(`passErrors must be "unexpected" or "all", not ${String(passErrors)}.`);
  }
  watchArrivals();
  return function viewsmith(request: IncomingMessage & ContentHolder & { baseUrl?: string }, response, next) {
    const target = originForm(request.url ?? "/");
    if (target === undefined || !handler.owns(target, request.method)) return next();
    const at = { mountPath: request.baseUrl ?? "", target };
    const incoming = new ExpressIncoming(handler, request, response, at, request);
    if (incoming.isUntraceable()) return void response.destroy();
    incoming.passErrors = passErrors;
    void andThen(incoming.handle(), (reply) => answer(reply, incoming, next));
  };
}

function answer(reply: RenderedReply, incoming: ExpressIncoming, next: (error: unknown) => void): void {
  const { taken, isAnswered } = incoming;
  // The app's middleware may have put a good reply in the error's place.
  const passesOn = taken && !isAnswered && reply.status >= 400;
  if (!passesOn) incoming.dropError();
  // What fails from now on, such as a handler that outlived its deadline, is the app's to log.
  incoming.passErrors = undefined;
  if (!passesOn && !isAnswered) return send(reply, incoming, writeSharedHead);
  if (isStream(reply.body)) void new ReplyStream(reply.body, incoming).stop();
  if (!passesOn) return;
  keepHeaders(reply, incoming);
  // Express takes nothing for success, and the words "route" and "router" for orders.
  const { error } = taken;
  if (typeof error !== "object" || !error) return next(new Error(`A view threw ${String(error)}.`, { cause: error }));
  next(AS_EXPRESS_GAVE_IT in error ? error[AS_EXPRESS_GAVE_IT] : error);
}

/** Allow, WWW-Authenticate, Retry-After and those of CORS hold whoever writes the content. */
function keepHeaders(reply: RenderedReply, incoming: ExpressIncoming): void {
  const { response } = incoming;
  try {
    for (const [name, value] of sendable(incoming, mergedHeaders(reply, response))) {
      if (name !== "content-type" && name !== "content-encoding") response.setHeader(name, value);
    }
  } catch (error) {
    incoming.handler.report(error, incoming);
  }
}

let isWatching = false;

/** Express has no hook that runs before its other middleware, but Node tells of each request as it arrives. */
function watchArrivals(): void {
  if (isWatching) return;
  isWatching = true;
  subscribe("http.server.request.start", (message) => rememberPeer((message as { request: IncomingMessage }).request));
}
