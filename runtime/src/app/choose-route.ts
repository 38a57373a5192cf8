import type { LoadedRoute } from "../exchange/loaded-route.js";
import { suffixScore } from "../wire/parameters/read/suffix.js";

/** Of the routes that share a path, the one that serves a method; the first if none does. */
export function chooseRoute<Route extends LoadedRoute>(
  routes: readonly Route[],
  method: string,
  queryText: string,
): Route {
  const score = ({ endpoints, path }: Route): number => {
    const endpoint = endpoints.get(method);
    // A declared HEAD wins over one that GET implies, where their suffixes fit equally well.
    return endpoint ? suffixScore(path, queryText) + (endpoint.operation.method === method ? 0.5 : 0) : -2;
  };
  return routes.reduce((best, route) => (score(route) > score(best) ? route : best));
}
