import type { Awaitable } from "./awaitable.js";
import type { Incoming } from "./incoming.js";
import type { RenderedReply } from "./reply.js";

/** The key under which an app keeps its way in for hosts. Registered, so that it works across installed copies. */
export const HANDLER: unique symbol = Symbol.for("viewsmith.handler");

/** The core as every host sees it. */
export interface Handler {
  /** Never throws or rejects. A reply to HEAD still has its body, so that the host can state the length. */
  handle(incoming: Incoming): Awaitable<RenderedReply>;
  /** Whether a target's path is one of the app's, and no filter has left the method out. A host passes the others on. */
  owns(target: string, method?: string): boolean;
  /** Logs a fault that came too late for a reply, such as a stream that broke after its status was sent. */
  report(error: unknown, incoming: Incoming): void;
  /** What `request.waitUntil` was given and has not settled. Hosts keep it. */
  pending?: Set<Promise<unknown>>;
}

/** An app, whatever its types. */
export interface Hostable {
  readonly [HANDLER]: Handler;
}

export function handlerOf(app: Hostable): Handler {
  const handler = (app as Partial<Hostable> | undefined)?.[HANDLER];
  if (!handler) throw new TypeError("This is not a viewsmith app. Pass what createApp(...) returns.");
  return handler;
}
