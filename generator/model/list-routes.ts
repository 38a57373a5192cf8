import type { Reporter } from "../diagnostics/diagnostic.js";
import type { Description } from "../load/document.js";
import { warnOfUnreachable } from "./routes.js";
import { sortedBy } from "./settle-names.js";
import { type GroupBy, nameViews } from "./view-names.js";

/** One declared operation. */
export interface ListedRoute {
  method: string;
  path: string;
  operationId: string;
  /** The name of the user's class. */
  view: string;
}

/** Every declared operation, by path and then by method. */
export function listRoutes(
  description: Description,
  options: { groupBy?: GroupBy | undefined },
  reporter: Reporter,
): ListedRoute[] {
  const views = nameViews(description, options.groupBy ?? "path", reporter);
  warnOfUnreachable(description.paths, reporter);
  const routes = views.flatMap(({ name, operations }) =>
    operations.map(({ source, path, id }) => ({
      method: source.method,
      path,
      operationId: id,
      view: `${name.pascal}View`,
    })),
  );
  return sortedBy(routes, ({ path }) => path);
}
