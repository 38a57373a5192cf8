import type { Exchange } from "../exchange/exchange.js";
import type { Middleware } from "../exchange/policies.js";
import type { Awaitable } from "../http/awaitable.js";
import type { RenderedReply, Reply } from "../http/reply.js";
import { recover, renderAny } from "./error-reply.js";

/** Runs `core` inside the layers from `index` on. */
export async function runLayers(
  request: Exchange,
  layers: readonly Middleware[],
  core: (request: Exchange) => Awaitable<Reply>,
  index: number = 0,
): Promise<RenderedReply> {
  let isCalled = false;
  const next = (): Promise<RenderedReply> => {
    if (isCalled) throw new Error("Middleware called next() twice, but a request can be handled only once.");
    isCalled = true;
    return runLayers(request, layers, core, index + 1);
  };
  try {
    return renderAny(request, await (index < layers.length ? layers[index]!(request, next) : core(request)));
  } catch (error) {
    return recover(request, error);
  }
}
