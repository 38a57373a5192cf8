import type { Reporter } from "../diagnostics/diagnostic.js";
import type { Description } from "../load/document.js";
import { boundaryOf, type BoundaryOptions } from "../schema/boundary.js";
import { checkSchemas } from "../schema/check-schemas.js";
import type { SchemaContext } from "../schema/context.js";
import type { ApiModel, ViewModel } from "./model.js";
import { operationOf } from "./operations.js";
import { repeatsIn } from "./repeats.js";
import { Replies } from "./replies.js";
import { repliedIn, requestedIn } from "./reached.js";
import { routesOf, warnOfUnreachable } from "./routes.js";
import { nameSchemas } from "./schema-names.js";
import { sortedBy } from "./settle-names.js";
import { type GroupBy, nameViews } from "./view-names.js";
import { webhooksOf } from "./webhooks.js";

export interface ModelOptions extends BoundaryOptions {
  int64?: "number" | "bigint" | undefined;
  groupBy?: GroupBy | undefined;
  legacyExports?: boolean | undefined;
  /** The ids of the definitions that another API may generate. Their code must not depend on how this one uses them. */
  shared?: ReadonlySet<string> | undefined;
}

/** Settles every name, and the kind of every body. What it finds on the way goes to the reporter. */
export function buildModel(description: Description, options: ModelOptions, reporter: Reporter): ApiModel {
  const { int64 = "number", groupBy = "path", legacyExports = true } = options;
  const { definitions, paths, webhooks } = description;
  const repeats = repeatsIn([...definitions.values()].filter(({ id }) => !options.shared?.has(id)));
  // A description of nothing but schemas is there for others, who may use each in any direction.
  const usedElsewhere = [...(paths.length + webhooks.length === 0 ? definitions.keys() : (options.shared ?? []))];
  const context: SchemaContext = {
    definitions: description.definitions,
    int64,
    reporter,
    ...boundaryOf(options),
    replied: new Set([...repliedIn(description), ...usedElsewhere]),
    requested: legacyExports ? undefined : new Set([...requestedIn(description), ...usedElsewhere]),
    legacyExports,
    repeated: new Map(repeats.flatMap(({ name, schemas }) => schemas.map((schema) => [schema, name]))),
  };
  checkSchemas(description, context);
  const names = nameSchemas(description, reporter);
  const namedViews = nameViews(description, groupBy, reporter);
  const namedOperations = namedViews.flatMap(({ operations }) => operations);
  warnOfUnreachable(description.paths, reporter);

  const replies = new Replies(
    namedOperations.flatMap(({ source }) => source.responses),
    context,
  );
  const views = namedViews.map((view): ViewModel => ({
    ...view,
    routes: routesOf(view, description),
    operations: view.operations.map((operation) => operationOf(operation, replies, context)),
    answersOptions: !view.operations.some(({ handler }) => handler === "options"),
  }));
  const byPath = <Item extends { path: string }>(items: Item[]): Item[] => sortedBy(items, ({ path }) => path);
  return {
    description,
    context,
    names,
    schemas: sortedBy(description.definitions.values(), ({ id }) => names.get(id)!.file),
    views,
    operations: byPath(views.flatMap(({ operations }) => operations)),
    routes: byPath(views.flatMap(({ routes }) => routes)),
    responses: replies.responses,
    headers: replies.headers,
    repeats,
    webhooks: webhooksOf(description.webhooks, namedOperations, context),
  };
}
