import { type Hostable, handlerOf } from "../http/handler.js";

/**
 * Resolves when all that views have given to `request.waitUntil` has settled. `serve` and Fastify wait for this
 * themselves; await it where you close a server yourself.
 *
 * @example server.close(() => pendingWork(app).then(() => pool.end()));
 */
export async function pendingWork(app: Hostable): Promise<void> {
  const handler = handlerOf(app);
  // Work may start more work.
  while (handler.pending?.size) await Promise.all(handler.pending);
}
