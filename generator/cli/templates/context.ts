/** Picks what one template sees out of the model. */
import { importPath } from "../../config/paths.js";
import type { Settings } from "../../config/settings.js";
import { closest } from "../../diagnostics/closest.js";
import { failure } from "../../diagnostics/diagnostic.js";
import type { SchemaModuleContext, ViewContext } from "../../render/context/contexts.js";
import { clientContextOf, modelOf, type Observer } from "../../pipeline.js";
import { literal } from "../../code/escape.js";
import { propertyContextsOf } from "../../render/property-partials.js";
import { registryContext, starterContext } from "../../render/starters.js";
import { tagsOf } from "../../render/tags.js";
import { builtInTemplates } from "../../render/template-catalog.js";
import { partialName } from "../../render/template-layers.js";
import { templateNamed } from "./lookup.js";

export interface ContextChoice {
  template?: string;
  view?: string;
  operation?: string;
  schema?: string;
}

/** The item that has the name, or the first one if none is asked for. */
function pick<Item>(
  items: readonly Item[],
  kind: string,
  name: string | undefined,
  namesOf: (item: Item) => string[],
): Item {
  const found = items.find((item) => name === undefined || namesOf(item).includes(name));
  if (found !== undefined) return found;
  const match = name === undefined ? undefined : closest(name, items.flatMap(namesOf));
  throw failure({
    code: "usage",
    message: `The description has no ${kind}${name === undefined ? "" : ` "${name}"`}.`,
    ...(match !== undefined && { hint: `Did you mean "${match}"?` }),
  });
}

const SEEN_BY_EXTRA_FILES = {
  out: {
    document: "ApiContext",
    view: "ViewContext",
    operation: "OperationContext",
    schema: "SchemaModuleContext",
    tag: "TagContext",
  },
  client: {
    document: "ClientContext",
    view: "ViewContext",
    operation: "ClientOperationContext",
    schema: "ClientSchemaContext",
    tag: "ClientTagContext",
  },
};

function typeOf({ template, view, operation, schema }: ContextChoice, { extraFiles }: Settings): string {
  const extra = extraFiles?.find(
    (each) => template !== undefined && partialName(each.template) === partialName(template),
  );
  if (extra) return SEEN_BY_EXTRA_FILES[extra.into ?? "out"][extra.each ?? "document"];
  if (template !== undefined) return templateNamed(template, builtInTemplates()).context;
  if (operation !== undefined) return "OperationContext";
  if (schema !== undefined) return "SchemaModuleContext";
  return view === undefined ? "ApiContext" : "ViewContext";
}

function namesOfView({ name, className, baseName, file, tag, routes }: ViewContext): string[] {
  return [className, name, baseName, file, ...(tag === null ? [] : [tag]), ...routes.map(({ path }) => path)];
}

export async function contextOf(choice: ContextChoice, settings: Settings, observer: Observer): Promise<unknown> {
  const type = typeOf(choice, settings);
  const modelled = await modelOf({ ...settings, mocks: type === "MocksContext" }, observer);
  const { contexts, description } = modelled;
  const { api } = contexts;
  const { out, views } = settings;
  const viewsToOut = out !== undefined && views !== undefined ? importPath(views, out) : "../api";
  const view = (): ViewContext => pick(api.views, "view", choice.view, namesOfView);
  const schema = (schemas = api.schemas): SchemaModuleContext =>
    pick(schemas, "schema", choice.schema, ({ name, declaredName }) => [name, declaredName]);

  switch (type) {
    case "ViewContext":
      return view();
    case "ModuleContext":
      return choice.schema === undefined ? view() : schema();
    case "SchemaModuleContext":
      return schema();
    case "TypePropertyContext":
    case "SchemaPropertyContext": {
      const schemas = choice.schema === undefined ? api.schemas : [schema()];
      const withProperties = schemas.filter(({ properties }) => properties.length > 0);
      const { name } = pick(withProperties, "schema with properties", undefined, () => []);
      return pick(propertyContextsOf(name, type, modelled.model), "property", undefined, () => []);
    }
    case "OperationContext":
      return pick(
        choice.view === undefined ? api.operations : view().operations,
        "operation",
        choice.operation,
        ({ id }) => [id],
      );
    case "RouteContext":
      return view().routes.find(({ path }) => path === choice.view) ?? view().routes[0];
    case "SharedModuleContext":
      return pick([...api.responses, ...api.headers], "shared response or header", undefined, () => []);
    case "WebhookContext":
      return pick(api.webhooks, "webhook", undefined, ({ name }) => [name]);
    case "StarterContext":
      return starterContext(view(), { ...settings, viewsToOut });
    case "RegistryContext":
      return registryContext(
        api.views.map(({ routes, className, file }) => ({ paths: routes.map(({ path }) => path), className, file })),
        { ...settings, viewsToOut },
      );
    case "ClientContext":
      return clientContextOf(modelled, settings);
    case "ClientOperationContext":
      return pick((await clientContextOf(modelled, settings)).operations, "operation", choice.operation, ({ id }) => [
        id,
      ]);
    case "ClientSchemaContext":
      return schema((await clientContextOf(modelled, settings)).schemas);
    case "TagContext":
      return pick(tagsOf(api.operations, api.tags), "tag", undefined, () => []);
    case "ClientTagContext":
      return pick(tagsOf((await clientContextOf(modelled, settings)).operations, api.tags), "tag", undefined, () => []);
    case "MocksContext":
      return contexts.mocks;
    case "DescriptionContext":
      return { document: literal(await description.bundle()) };
    default:
      return api;
  }
}
