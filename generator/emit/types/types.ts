/** A schema's TypeScript type. */
import type { Code } from "../../code/code.js";
import type { ModuleScope } from "../../code/module-scope.js";
import type { Schema } from "../../load/document.js";
import type { SchemaContext, Variant } from "../../schema/context.js";
import type { Form } from "../../schema/form.js";
import { formOf } from "../../schema/normal-form.js";
import type { EmitContext } from "../layout.js";
import { rootPosition, typeOf } from "./build-type.js";
import { printType } from "./print-type.js";
import { plainestVariant } from "./variants.js";

/** May span lines, and may be a union or an intersection without parentheses. With `files`, it is a multipart body's. */
export function typeOfForm(
  form: Form,
  variant: Variant,
  scope: ModuleScope,
  context: EmitContext,
  options: { files?: boolean } = {},
): Code {
  const node = typeOf(form, rootPosition(context, options.files ? "body" : undefined));
  return printType(node, {
    variant,
    scope,
    layout: context.layout,
    takesBlobs: context.side === "client" && variant !== "reply",
  });
}

export function typeFor(
  schema: Schema,
  variant: Variant,
  scope: ModuleScope,
  context: SchemaContext,
  options?: { files?: boolean },
): Code {
  return typeOfForm(formOf(schema, context), variant, scope, context, options);
}

export function variantsDiffer(schema: Schema, a: Variant, b: Variant, context: SchemaContext): boolean {
  const node = typeOf(formOf(schema, context), rootPosition(context));
  return plainestVariant(node, a) !== plainestVariant(node, b);
}
