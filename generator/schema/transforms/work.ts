/** Which schemas need a receiver or a sender at all. */
import type { Schema } from "../../load/document.js";
import { objectRules } from "../access.js";
import { isBigint } from "../bigints.js";
import type { SchemaContext } from "../context.js";
import { reaching, type SchemaTest } from "../reach.js";
import { branchesOf, certainSubschemas, childrenOf, describingSubschemas, hasSubschemas } from "../subschemas.js";
import { hasMark, markedProperties } from "../visibility.js";

/** Whether a valid request value may have a `readOnly` property or a bigint. */
export const needsChanging: SchemaTest = reaching(
  describingSubschemas,
  (schema, context) =>
    isBigint(schema, context) ||
    (schema.properties !== undefined && markedProperties(schema, context).readOnly.size > 0),
);

const needsFilling: SchemaTest = reaching(
  certainSubschemas,
  (schema, context) => schema.properties !== undefined && objectRules(schema, context).defaults.size > 0,
);

/** `fills` is false within a branch, where defaults are not filled. */
export function needsReceiving(schema: Schema | undefined, fills: boolean, context: SchemaContext): boolean {
  return needsChanging(schema, context) || (fills && needsFilling(schema, context));
}

export function isSecret(schema: Schema | undefined, context: SchemaContext): boolean {
  return schema !== undefined && hasMark(schema, "writeOnly", context);
}

/** Whether a part of a reply value may be `writeOnly`. A value that is so as a whole is left out by what holds it. */
export const needsSending: SchemaTest = reaching(describingSubschemas, (schema, context) => {
  if (!hasSubschemas(schema)) return false;
  const isLeftOut = (inner: Schema | undefined): boolean => isSecret(inner, context);
  return childrenOf(schema).some(isLeftOut) || (branchesOf(schema).some(isLeftOut) && !isLeftOut(schema));
});
