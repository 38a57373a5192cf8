/** The keywords of a schema value that speak of one kind of value. Each is undefined where it says nothing. */
import type { Form, Property } from "../form.js";
import { TEXT_FORMATS } from "../formats.js";
import type { Target } from "./target.js";

export type Keywords = Record<string, unknown>;

const oneOrMany = (values: readonly unknown[]): unknown => (values.length > 1 ? values : values[0]);

const finite = (limit: number): number | undefined => (limit === Infinity ? undefined : limit);

const NUMBER_FORMATS: ReadonlySet<string> = new Set(["int32", "int64"]);

/** Leaves out the formats that are about the other kind. A user's format may be about either. */
export function formatKeyword<Value>(
  formats: readonly string[],
  isString: boolean,
  isNumber: boolean,
  target: Target<Value>,
): unknown {
  const values = formats.flatMap((format): unknown[] => {
    const builtIn = TEXT_FORMATS.get(format);
    if (builtIn) return isString ? [target.constant(builtIn)] : [];
    const applies = NUMBER_FORMATS.has(format) ? isNumber : format === "binary" ? isString : isString || isNumber;
    return applies ? [format] : [];
  });
  return oneOrMany(values);
}

export function addStringKeywords(keywords: Keywords, { string }: Form): void {
  if (string.minLength > 0) keywords["minLength"] = string.minLength;
  if (string.maxLength < Infinity) keywords["maxLength"] = string.maxLength;
  if (string.patterns.length > 0) keywords["pattern"] = oneOrMany(string.patterns);
}

const BOUNDS = ["minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum"] as const;

export function addNumberKeywords(keywords: Keywords, { number }: Form): void {
  for (const bound of BOUNDS) if (number[bound] !== undefined) keywords[bound] = number[bound];
  if (number.multipleOf.length > 0) keywords["multipleOf"] = oneOrMany(number.multipleOf);
}

/** All but `items`. */
export function addArrayKeywords<Value>(keywords: Keywords, { array }: Form, target: Target<Value>): void {
  if (array.prefixItems.length > 0) keywords["prefixItems"] = array.prefixItems.map((item) => target.inner(item));
  keywords["minItems"] = array.minItems || undefined;
  keywords["maxItems"] = finite(array.maxItems);
}

/** All but `properties` and `additionalProperties`. */
export function addObjectKeywords<Value>(keywords: Keywords, { object }: Form, target: Target<Value>): void {
  const { patternProperties, propertyNames } = object;
  if (patternProperties.length > 0) {
    const entries = patternProperties.map(({ pattern, form }) => [pattern, target.inner(form)]);
    keywords["patternProperties"] = Object.fromEntries(entries);
  }
  if (propertyNames && !propertyNames.isAnything) keywords["propertyNames"] = target.inner(propertyNames);
  keywords["minProperties"] = object.minProperties || undefined;
  keywords["maxProperties"] = finite(object.maxProperties);
}

export function propertiesOf<Value>({ object }: Form, target: Target<Value>): unknown {
  return target.properties(Array.from(object.properties.values(), (each) => [each, propertyValue(each, target)]));
}

function propertyValue<Value>(property: Property, target: Target<Value>): Value {
  const { form } = property;
  const isOnlyRequired = form.sources.length === 0 && form.isAnything && property.declaredIn.length === 0;
  let value = isOnlyRequired ? target.call("required") : target.inner(form);
  if (property.readOnly && !form.readOnly) value = target.call("readOnly", value);
  if (property.writeOnly && !form.writeOnly) value = target.call("writeOnly", value);
  if (property.required) return value;
  const filled = target.hasDefaults ? property.default : undefined;
  return filled === undefined ? target.call("optional", value) : target.call("optional", value, { default: filled });
}
