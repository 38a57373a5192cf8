import { name } from "../../code/escape.js";
import { ModuleScope } from "../../code/module-scope.js";
import type { ApiModel } from "../../model/model.js";
import type { RepeatedSchema } from "../../model/repeats.js";
import { formOf } from "../../schema/normal-form.js";
import { Site } from "../site.js";
import { exportValidator } from "../validators/validator.js";
import { type ModuleCode, moduleOf } from "./module.js";

/** The module with the validator of an object that the description repeats. */
export function emitRepeat(repeat: RepeatedSchema, { names, context }: ApiModel): ModuleCode {
  const validator = `validate${repeat.name.pascal}`;
  const scope = new ModuleScope(names, [validator]);
  exportValidator(formOf(repeat.schemas[0]!, context), name(validator), Site.root(repeat.stem, scope, context));
  return moduleOf(scope, repeat.name.file, "../schemas");
}
