/** The one way from a draft to `fetch`, for the first request of a call and for each retry and redirect. */
import type { Awaitable } from "../http/awaitable.js";
import type { CallOptions, Client } from "./client.js";
import type { ClientOperation, Draft } from "./operation.js";
import { requestOf } from "./write-request.js";

/** In Node a `Request` follows its signal through a weak reference, so it must live as long as its response. */
const keptAlive = /* @__PURE__ */ new WeakMap<Response, Request[]>();

export function send(draft: Draft, operation: ClientOperation, client: Client, given: CallOptions): Promise<Response> {
  // A browser's `fetch` refuses to be a method of anything else.
  const transmit: (request: Request, init?: RequestInit) => Awaitable<Response> = client.fetch ?? fetch;
  const { middleware = [] } = client;
  const init = { ...draft.init?.(operation), ...client.init, ...given.init };
  const layers = operation.redirect ? [...middleware, operation.redirect(draft)] : middleware;

  /** `earlier` has the request of each layer so far. */
  const pass = async (request: Request, earlier: readonly Request[]): Promise<Response> => {
    const requests = [...earlier, request];
    const layer = layers[earlier.length];
    if (layer) return layer(request, (next) => pass(next, requests), operation);

    // The signal of a clone stops following its original after a garbage collection, so each one is listened to.
    const controller = new AbortController();
    for (const { signal } of new Set(requests)) {
      if (signal.aborted) throw signal.reason;
      signal.addEventListener("abort", () => controller.abort(signal.reason));
    }
    // A `Request` loses the options that are not standard, such as `dispatcher` and `next`. For the others it has the
    // last word, as middleware may have changed them. Any options at all would reset its referrer.
    const options: Record<string, unknown> = { referrer: undefined, referrerPolicy: undefined, ...init };
    for (const key in options) if (key in request) options[key] = request[key as keyof Request];
    const last = new Request(request, { ...options, signal: controller.signal });
    const sent = Object.keys(init).length > 0 ? transmit(last, options) : transmit(last);
    const response = await (draft.receive?.(sent, controller.signal) ?? sent);
    keptAlive.set(response, [...requests, last]);
    return response;
  };
  return pass((draft.request = requestOf(draft, operation, { ...init, signal: given.signal })), []);
}
