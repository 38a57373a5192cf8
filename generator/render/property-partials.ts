/**
 * The partials for one property. They run while the code around the property is written, at any depth. Until a team
 * overrides one, the emitters write the same text themselves: Handlebars would run 100,000 times for GitHub's description.
 */
import { Code, EMPTY } from "../code/code.js";
import type { EmitContext, Layout } from "../emit/layout.js";
import { emitSchema } from "../emit/modules/schema.js";
import type { ApiModel } from "../model/model.js";
import type { Property } from "../schema/form.js";
import type { ApiContext, SchemaPropertyContext, TypePropertyContext } from "./context/contexts.js";
import { describedProperty } from "./context/schema.js";
import { type RenderOptions, templatesFor } from "./render.js";
import { PROPERTY_PARTIALS } from "./template-catalog.js";

const [TYPE_PROPERTY, SCHEMA_PROPERTY] = PROPERTY_PARTIALS as [string, string];

/** Undefined if the team overrides neither. */
export function propertyLayout(model: ApiModel, api: ApiContext, options: RenderOptions): Layout | undefined {
  const { run, overrides } = templatesFor(api, options);
  // A long union starts on a line of its own, which would leave a space after the colon.
  const print = (name: string, context: TypePropertyContext | SchemaPropertyContext): Code =>
    Code.trusted(run(name, context).replace(/ +$/gm, "").trimEnd());
  const layout: Layout = {};
  if (overrides(TYPE_PROPERTY)) {
    layout.typeProperty = (line, property) => print(TYPE_PROPERTY, describedProperty(line, property, model));
  }
  if (overrides(SCHEMA_PROPERTY)) {
    layout.schemaProperty = (line, property) => print(SCHEMA_PROPERTY, describedProperty(line, property, model));
  }
  return layout.typeProperty || layout.schemaProperty ? layout : undefined;
}

/** What one of the two partials sees while the module of the schema with the type `name` is written. */
export function propertyContextsOf(
  name: string,
  kind: "TypePropertyContext" | "SchemaPropertyContext",
  model: ApiModel,
): object[] {
  const contexts: object[] = [];
  const record = (line: object, property: Property): Code => {
    contexts.push(describedProperty(line, property, model));
    return EMPTY;
  };
  const layout: Layout = kind === "TypePropertyContext" ? { typeProperty: record } : { schemaProperty: record };
  const definition = model.schemas.find(({ id }) => model.names.get(id)!.type === name)!;
  const context: EmitContext = { ...model.context, layout };
  emitSchema(definition, { ...model, context });
  return contexts;
}
