import { literalWithin } from "../code/escape.js";
import type { Reporter } from "../diagnostics/diagnostic.js";
import type { Description } from "../load/document.js";
import { mockReplies } from "../mocks/mock-replies.js";
import type { SchemaContext } from "../schema/context.js";
import type { ApiModel, MocksContext, SecuritySchemeContext } from "./model.js";
import type { NamedOperation } from "./operation-names.js";
import { warnOfUnreachable } from "./routes.js";
import { buildSchemaModule } from "./schema-modules.js";
import { nameSchemas } from "./schema-names.js";
import { sortedBy } from "./settle-names.js";
import { type GroupBy, nameViews } from "./view-names.js";
import { type BaseClass, buildView } from "./views.js";
import { buildWebhooks } from "./webhooks.js";

export interface ModelOptions {
  int64?: "number" | "bigint" | undefined;
  groupBy?: GroupBy | undefined;
  /** Whether to make the replies for `mocks.ts`. */
  mocks?: boolean | undefined;
  baseClass?: BaseClass | undefined;
}

/** Settles every name, type and validator. What it finds on the way goes to the reporter. */
export function buildModel(description: Description, options: ModelOptions, reporter: Reporter): ApiModel {
  const { int64 = "number", groupBy = "path", baseClass } = options;
  const context: SchemaContext = { definitions: description.definitions, int64, reporter };
  const names = nameSchemas(description, reporter);
  const namedViews = nameViews(description, groupBy, reporter);
  const namedOperations = namedViews.flatMap(({ operations }) => operations);
  warnOfUnreachable(description.paths, reporter);

  const definitions = sortedBy(description.definitions.values(), ({ id }) => names.get(id)!.file);
  const schemas = definitions.map((definition) => buildSchemaModule(definition, names, context));
  const views = namedViews.map((view) => buildView(view, { description, names, context, baseClass }));
  return {
    api: {
      title: description.title,
      version: description.version,
      description: description.description ?? null,
      basePath: description.basePath,
      int64,
      securitySchemes: securitySchemesOf(description),
      routes: sortedBy(
        views.flatMap(({ routes }) => routes),
        ({ path }) => path,
      ),
      views,
      schemas,
      webhooks: buildWebhooks(description.webhooks, namedOperations, names, context),
      operations: sortedBy(
        views.flatMap(({ operations }) => operations),
        ({ path }) => path,
      ),
      extensions: description.extensions,
    },
    mocks: options.mocks ? mocksOf(namedOperations, context) : undefined,
  };
}

function securitySchemesOf({ securitySchemes }: Description): SecuritySchemeContext[] {
  return sortedBy(Object.entries(securitySchemes), ([name]) => name).map(([name, { description, ...data }]) => ({
    name,
    type: data.type,
    description: description ?? null,
    data: literalWithin(data, Infinity),
  }));
}

function mocksOf(operations: readonly NamedOperation[], context: SchemaContext): MocksContext {
  return {
    operations: sortedBy(operations, ({ id }) => id).map(({ id, source }) => ({
      id,
      replies: literalWithin(mockReplies(source, context), Infinity),
    })),
  };
}
