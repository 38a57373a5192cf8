import { type DefinitionNames, ModuleScope } from "../code/module-scope.js";
import type { Definition, SchemaObject } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import { declareDefinitionFunctions } from "../schema/functions.js";
import { definitionTypes } from "../schema/types.js";
import type { SchemaModuleContext } from "./model.js";
import { moduleOf } from "./module.js";

export function buildSchemaModule(
  definition: Definition,
  names: ReadonlyMap<string, DefinitionNames>,
  context: SchemaContext,
): SchemaModuleContext {
  const { file, type, validate, receive, send, encode } = names.get(definition.id)!;
  const scope = new ModuleScope(names, [type, validate, receive, send, encode], definition.id);
  const types = definitionTypes(definition.id, scope, context);
  declareDefinitionFunctions(definition.id, scope, context);
  const schema: SchemaObject = typeof definition.schema === "object" ? definition.schema : {};
  return {
    name: type,
    declaredName: definition.name,
    validator: validate,
    title: schema.title ?? null,
    description: schema.description ?? null,
    deprecated: schema.deprecated ?? false,
    types,
    extensions: schema.extensions ?? {},
    ...moduleOf(scope, file, "."),
  };
}
