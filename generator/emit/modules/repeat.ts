import { code } from "../../code/code.js";
import { name } from "../../code/escape.js";
import { ModuleScope } from "../../code/module-scope.js";
import type { ApiModel } from "../../model/model.js";
import type { RepeatedSchema } from "../../model/repeats.js";
import { formOf } from "../../schema/normal-form.js";
import { exportedFunction } from "../schemas/exports.js";
import { lazily, ownSchemaValue } from "../schemas/printer.js";
import { type ModuleCode, moduleOf } from "./module.js";

/** The module with the schema value of an object that the description repeats. */
export function emitRepeat(repeat: RepeatedSchema, { names, context }: ApiModel): ModuleCode {
  const [constant, validator] = [`${repeat.name.camel}Schema`, `validate${repeat.name.pascal}`];
  const scope = new ModuleScope(names, [constant, validator], context);
  const value = ownSchemaValue(formOf(repeat.schemas[0]!, context), { scope, context });
  scope.constants.push(code`export const ${name(constant)}: ${scope.builder("Schema")} = ${lazily(value, scope)};`);
  if (context.legacyExports)
    scope.functions.push(exportedFunction(name(validator), "validator", name(constant), scope));
  return moduleOf(scope, repeat.name.file, "../schemas");
}
