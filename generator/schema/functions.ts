/** The functions that a schema becomes. Each `name` is a PascalCase hint: `OrderLimit` gives `validateOrderLimit`. */
import type { Code } from "../code/code.js";
import type { ModuleScope } from "../code/module-scope.js";
import type { Schema } from "../load/document.js";
import { targetOf } from "./conjuncts.js";
import type { SchemaContext } from "./context.js";
import { declareExported } from "./emit/declarations.js";
import { Site } from "./emit/site.js";
import { receiverBody, receiverOf } from "./transforms/receiver.js";
import { senderBody, senderOf } from "./transforms/sender.js";
import { needsReceiving, needsSending } from "./transforms/work.js";
import { formOf } from "./normal-form.js";
import { Site as FormSite } from "../emit/site.js";
import { declareValidator, validatorOf } from "../emit/validators/validator.js";

export { hasBigints } from "./bigints.js";
export { defaultOf } from "./defaults.js";

/** Declares the exports of a definition's own module: its validator, and a receiver and a sender if they have work. */
export function declareDefinitionFunctions(id: string, scope: ModuleScope, context: SchemaContext): void {
  const schema = targetOf(id, context);
  const name = scope
    .definition(id, "validate")
    .toString()
    .replace(/^validate/, "");
  const site = Site.root(name, scope, context);
  declareValidator(id, FormSite.root(name, scope, context));
  if (needsReceiving(schema, true, context))
    declareExported("receive", id, site, (inner) => receiverBody([schema], true, inner));
  if (needsSending(schema, context)) declareExported("send", id, site, (inner) => senderBody([schema], inner));
}

/** Undefined if anything is valid. */
export function validatorFor(
  schema: Schema,
  name: string,
  scope: ModuleScope,
  context: SchemaContext,
): Code | undefined {
  const form = formOf(schema, context);
  return form.isAnything ? undefined : validatorOf(form, FormSite.root(name, scope, context));
}

/** Undefined if a valid value is already what the view gets. */
export function receiverFor(
  schema: Schema,
  name: string,
  scope: ModuleScope,
  context: SchemaContext,
): Code | undefined {
  return receiverOf([schema], true, Site.root(name, scope, context))?.name;
}

/** Undefined if no part of a value is `writeOnly`. */
export function senderFor(schema: Schema, name: string, scope: ModuleScope, context: SchemaContext): Code | undefined {
  return senderOf([schema], Site.root(name, scope, context));
}
