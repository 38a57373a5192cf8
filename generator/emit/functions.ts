/** The functions that a schema becomes. Each `name` is a PascalCase hint: `OrderLimit` gives `validateOrderLimit`. */
import type { Code } from "../code/code.js";
import type { ModuleScope } from "../code/module-scope.js";
import type { Schema } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import { descriptionsOf, reaching } from "../schema/members.js";
import { formOf } from "../schema/normal-form.js";
import { declareDecoder } from "./decoders/fields.js";
import { declareEncoders } from "./encoders/fields.js";
import { Site } from "./site.js";
import { declareValidator, validatorOf } from "./validators/validator.js";

/**
 * Declares the exports of a definition's own module: its validator, and a decoder and encoders if they have work.
 * Gives the names of the first two.
 */
export function declareDefinitionFunctions(id: string, scope: ModuleScope, context: SchemaContext): Code[] {
  const validator = scope.definition(id, "validate");
  const site = Site.root(validator.toString().replace(/^validate/, ""), scope, context);
  declareValidator(id, site);
  const decoder = declareDecoder(id, site);
  declareEncoders(id, site);
  return decoder ? [validator, decoder] : [validator];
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

const reachesBigint = reaching(descriptionsOf, (form) => form.number.isBigint && form.kinds.includes("number"));

/** Whether any part of a value may be an integer that has to be read exactly. */
export function hasBigints(schema: Schema, context: SchemaContext): boolean {
  return context.int64 === "bigint" && reachesBigint(formOf(schema, context));
}
