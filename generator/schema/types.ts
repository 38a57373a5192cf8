/** A schema's TypeScript type. */
import type { Code } from "../code/code.js";
import type { ModuleScope } from "../code/module-scope.js";
import type { Schema } from "../load/document.js";
import type { SchemaContext, Variant } from "./context.js";
import { buildType, startingPlace, typeOfSchema } from "./types/build-type.js";
import { printType } from "./types/print-type.js";
import { plainestVariant } from "./types/variants.js";

export { definitionTypes } from "./types/declare-type.js";

/** May span lines, and may be a union or an intersection without parentheses. With `files`, it is a multipart body's. */
export function typeFor(
  schema: Schema,
  variant: Variant,
  scope: ModuleScope,
  context: SchemaContext,
  options: { files?: boolean } = {},
): Code {
  const node = options.files ? buildType([schema], startingPlace(context, "body")) : typeOfSchema(schema, context);
  return printType(node, { variant, scope });
}

export function variantsDiffer(schema: Schema, a: Variant, b: Variant, context: SchemaContext): boolean {
  const node = typeOfSchema(schema, context);
  return plainestVariant(node, a) !== plainestVariant(node, b);
}
