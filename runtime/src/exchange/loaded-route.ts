import type { Operation } from "../wire/operation.js";
import type { ReadParameters } from "../wire/parameters/read/request.js";
import type { ViewSteps } from "./view-steps.js";

/** One method of a route. */
export interface Endpoint {
  readonly operation: Operation;
  readonly readParameters: ReadParameters;
  readonly negotiator: {
    readonly offers: readonly string[];
    acceptable(accept: string | undefined): readonly string[];
  };
}

/** One path whose view class has been loaded. */
export interface LoadedRoute {
  readonly path: string;
  /** The base path and the path, without any `?` or `#` suffix. */
  readonly template: string;
  /** Whether the description declares its replies. */
  readonly isDescribed: boolean;
  /** HEAD has GET's endpoint unless it has its own. */
  readonly endpoints: ReadonlyMap<string, Endpoint>;
  readonly allowedMethods: readonly string[];
  /** What its throttles count under: its tag, or else its path. */
  readonly viewName: string;
  newView(): ViewSteps;
}

/** Whether `view` has switched a method off, by its name or by its handler's. */
export function isDisabled(view: Pick<ViewSteps, "disabledMethods">, route: LoadedRoute, method: string): boolean {
  const disabled = view.disabledMethods;
  if (!disabled) return false;
  const operation = route.endpoints.get(method)?.operation;
  return disabled.some((name) => name === method || name === operation?.method || name === operation?.handler);
}
