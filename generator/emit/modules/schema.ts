import type { Code } from "../../code/code.js";
import { ModuleScope } from "../../code/module-scope.js";
import type { Definition } from "../../load/document.js";
import type { ApiModel } from "../../model/model.js";
import { declareDefinitionFunctions } from "../../schema/functions.js";
import { definitionTypes } from "../types/declare-type.js";
import { type ModuleCode, moduleOf } from "./module.js";

export interface SchemaCode extends ModuleCode {
  /** The exported declarations of its types. */
  types: Code;
}

export function emitSchema({ id }: Definition, { names, context }: ApiModel): SchemaCode {
  const { file, stem: _stem, ...exported } = names.get(id)!;
  const scope = new ModuleScope(names, Object.values(exported), id);
  const types = definitionTypes(id, scope, context);
  declareDefinitionFunctions(id, scope, context);
  return { types, ...moduleOf(scope, file, ".") };
}
