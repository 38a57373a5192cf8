import type { Json, Schema, SchemaObject } from "../../load/document.js";
import { demands } from "../choices.js";
import type { SchemaContext } from "../context.js";
import { kindsOf, NULL, OBJECT } from "./kinds.js";
import { partsOf, propertiesOf, valuesOf } from "./parts.js";

/**
 * What a discriminator adds to one of its branches, as a schema: the values that choose it. That is nothing where the
 * branch states them itself. An object may lack them where the validator lets it, unless `insists`.
 */
export function tagOf(
  { discriminator, oneOf, anyOf }: SchemaObject,
  branches: readonly Schema[],
  index: number,
  context: SchemaContext,
  insists: boolean = false,
): Schema {
  if (!discriminator || branches !== (oneOf ?? anyOf)) return true;
  const { propertyName, cases, defaultBranch } = discriminator;
  if (defaultBranch === index && !insists) return true;
  const branch = branches[index]!;
  const values: Json[] = cases.filter((one) => one.branch === index).map((one) => one.value);
  if (values.length === 0 || !(kindsOf([branch], context) & OBJECT)) return true;

  const schemas = propertiesOf(partsOf([branch], context)).get(propertyName) ?? [];
  const stated = valuesOf(partsOf(schemas, context));
  const isStated = stated?.every((value) => values.includes(value)) && !(kindsOf(schemas, context) & NULL);
  const addsRequired = (insists || defaultBranch !== undefined) && !demands(branch, propertyName, context);
  if (isStated && !addsRequired) return true;
  return { properties: { [propertyName]: { enum: values } }, required: addsRequired ? [propertyName] : [] };
}
