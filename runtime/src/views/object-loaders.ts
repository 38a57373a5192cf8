import type { Exchange } from "../exchange/exchange.js";
import { type Awaitable, inTurn } from "../http/awaitable.js";

/** A symbol, as a name could be one that a user's class has. Registered, for two installed copies of the runtime. */
export const LOADERS: unique symbol = Symbol.for("viewsmith.loaders");

/** A view with the work that `loadObject` has given it. */
export interface LoadingView {
  [LOADERS]?: ((request: Exchange) => Awaitable<void>)[];
}

export function loadObjects(view: object, request: Exchange): Awaitable<unknown> {
  const loaders = (view as LoadingView)[LOADERS];
  return loaders && inTurn(loaders, (load) => load(request));
}
