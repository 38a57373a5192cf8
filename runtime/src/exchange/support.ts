/** What only some descriptions need. Generated code names each part where its description does, else it is not bundled. */
import type { Reply } from "../http/reply.js";
import type { Operation } from "../wire/operation.js";
import type { ReadParameters } from "../wire/parameters/read/request.js";
import type { DeclaredHeaders } from "../wire/settings.js";
import type { LoadedRoute } from "./loaded-route.js";
import type { ViewRequest } from "./request.js";

/** For parameters, declared headers of replies, and paths that differ only in variables or a suffix such as `?uploads`. */
export interface ParameterSupport {
  /** @internal `skipped` is the number of variables in the base path. */
  readerFor(operation: Operation, skipped: number): ReadParameters;
  /** @internal */
  readonly declaredHeaders: DeclaredHeaders;
  /** @internal */
  chooseRoute<Route extends LoadedRoute>(routes: readonly Route[], method: string, queryText: string): Route;
}

/** For replies in other media types than JSON. */
export interface MediaTypeSupport {
  /** @internal */
  writableType(request: ViewRequest, reply: Reply): string | undefined;
}

export interface Support {
  readonly parameterSupport?: ParameterSupport;
  readonly mediaTypeSupport?: MediaTypeSupport;
}
