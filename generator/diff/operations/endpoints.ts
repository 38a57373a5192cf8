/** Finds each operation of the old description in the new one. */
import { VARIABLE } from "#runtime/http/path-template";
import type { Operation, PathItem } from "../../load/document.js";
import type { Versions } from "../finding.js";
import { matched } from "../lists.js";

export interface Endpoint {
  item: PathItem;
  /** The path as written, or the name of a webhook or a callback. */
  path: string;
  /** The path without the names of its variables, which are not sent. */
  route: string;
  operation: Operation;
}

export type EndpointPair = [old: Endpoint | undefined, now: Endpoint | undefined];

export function endpointsOf(items: readonly PathItem[]): Endpoint[] {
  return items.flatMap((item) => {
    const route = item.path.replace(VARIABLE, "{}");
    return item.operations.map((operation) => ({ item, path: item.path, route, operation }));
  });
}

/** `GET /notes/{id}`, as reports call it. */
export const labelOf = ({ operation, path }: Endpoint): string => `${operation.method} ${path}`;

/** First those that have kept their URL, and then those whose base path has changed, that are gone or that are new. */
export function pairEndpoints(versions: Versions): { kept: [Endpoint, Endpoint][]; others: EndpointPair[] } {
  // A prefix may move between the server's URL and the paths without changing any URL.
  const byUrl = matched(
    endpointsOf(versions.old.description.paths),
    endpointsOf(versions.new.description.paths),
    ({ operation, route }, age) => `${operation.method} ${versions[age].description.basePath}${route}`,
  );
  const gone = byUrl.flatMap(([old, now]) => (now ? [] : old!));
  const added = byUrl.flatMap(([old, now]) => (old ? [] : now!));
  return {
    kept: byUrl.filter((pair): pair is [Endpoint, Endpoint] => pair.every(Boolean)),
    others: matched(gone, added, ({ operation, route }) => `${operation.method} ${route}`),
  };
}
