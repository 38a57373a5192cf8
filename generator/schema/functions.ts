/** The functions that a schema becomes. Each `name` is a PascalCase hint: `OrderLimit` gives `validateOrderLimit`. */
import type { Code } from "../code/code.js";
import type { ModuleScope } from "../code/module-scope.js";
import type { Schema } from "../load/document.js";
import type { SchemaContext } from "./context.js";
import { formOf } from "./normal-form.js";
import { declareDecoder } from "../emit/decoders/fields.js";
import { declareEncoders } from "../emit/encoders/fields.js";
import { Site } from "../emit/site.js";
import { declareValidator, validatorOf } from "../emit/validators/validator.js";

export { hasBigints } from "./bigints.js";
export { defaultOf } from "./defaults.js";

/** Declares the exports of a definition's own module: its validator, and a decoder and encoders if they have work. */
export function declareDefinitionFunctions(id: string, scope: ModuleScope, context: SchemaContext): void {
  const name = scope
    .definition(id, "validate")
    .toString()
    .replace(/^validate/, "");
  const site = Site.root(name, scope, context);
  declareValidator(id, site);
  declareDecoder(id, site);
  declareEncoders(id, site);
}

/** Undefined if anything is valid. */
export function validatorFor(
  schema: Schema,
  name: string,
  scope: ModuleScope,
  context: SchemaContext,
): Code | undefined {
  const form = formOf(schema, context);
  return form.isAnything ? undefined : validatorOf(form, Site.root(name, scope, context));
}
