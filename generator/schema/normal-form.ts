/** The ways to a normal form. form.ts says what one holds. */
import type { Schema } from "../load/document.js";
import type { SchemaContext } from "./context.js";
import type { Form } from "./form.js";
import { targetOf } from "./merge/conjunction.js";
import { formsOf, intern, type MergedForm } from "./merge/merged-form.js";

export function formOf(schema: Schema, context: SchemaContext): Form {
  return intern([schema], context);
}

/** The form of a definition's own schema, which is the `target` of each reference to it. */
export function formOfDefinition(id: string, context: SchemaContext): Form {
  return formOf(targetOf(id, context), context);
}

/** The form of a value that meets all of `forms`. Where their annotations differ, the later wins. */
export function mergeForms(forms: readonly Form[], context: SchemaContext): Form {
  if (forms.length === 1) return forms[0]!;
  const merged = forms as readonly MergedForm[];
  const schemas = merged.flatMap((form) => form.schemas);
  return intern(schemas, context, { chosen: merged.flatMap((form) => form.setting.chosen ?? []) });
}

/** Lets the forms go, and all that is memoised by them. One that is asked for later is worked out again. */
export function releaseForms(context: SchemaContext): void {
  formsOf(context).clear();
}
