/** The keywords of a schema value that speak of one kind of value. Each is undefined where it says nothing. */
import type { Form, Property } from "../form.js";
import { TEXT_FORMATS } from "../formats.js";
import type { Backend } from "./backend.js";

export type Keywords = Record<string, unknown>;

const oneOrMany = (values: readonly unknown[]): unknown => (values.length > 1 ? values : values[0]);

const finite = (limit: number): number | undefined => (limit === Infinity ? undefined : limit);

const NUMBER_FORMATS: ReadonlySet<string> = new Set(["int32", "int64"]);

/** Leaves out the formats that are about the other kind. A user's format may be about either. */
export function formatKeyword<Value>(
  formats: readonly string[],
  isString: boolean,
  isNumber: boolean,
  backend: Backend<Value>,
): unknown {
  const values = formats.flatMap((format): unknown[] => {
    const builtIn = TEXT_FORMATS.get(format);
    if (builtIn) return isString ? [backend.constant(builtIn)] : [];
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
export function addArrayKeywords<Value>(keywords: Keywords, { array }: Form, backend: Backend<Value>): void {
  if (array.prefixItems.length > 0) keywords["prefixItems"] = array.prefixItems.map((item) => backend.inner(item));
  keywords["minItems"] = array.minItems || undefined;
  keywords["maxItems"] = finite(array.maxItems);
}

/** All but `properties` and `additionalProperties`. */
export function addObjectKeywords<Value>(keywords: Keywords, { object }: Form, backend: Backend<Value>): void {
  const { patternProperties, propertyNames } = object;
  if (patternProperties.length > 0) {
    const entries = patternProperties.map(({ pattern, form }) => [pattern, backend.inner(form)]);
    keywords["patternProperties"] = Object.fromEntries(entries);
  }
  if (propertyNames && !propertyNames.isAnything) keywords["propertyNames"] = backend.inner(propertyNames);
  keywords["minProperties"] = object.minProperties || undefined;
  keywords["maxProperties"] = finite(object.maxProperties);
}

export function propertiesOf<Value>({ object }: Form, backend: Backend<Value>): unknown {
  return backend.properties(Array.from(object.properties.values(), (each) => [each, propertyValue(each, backend)]));
}

function propertyValue<Value>(property: Property, backend: Backend<Value>): Value {
  const { form } = property;
  const isOnlyRequired = form.sources.length === 0 && form.isAnything && property.declaredIn.length === 0;
  let value = isOnlyRequired ? backend.call("required") : backend.inner(form);
  if (property.readOnly && !form.readOnly) value = backend.call("readOnly", value);
  if (property.writeOnly && !form.writeOnly) value = backend.call("writeOnly", value);
  if (property.required) return value;
  const filled = backend.hasDefaults ? property.default : undefined;
  return filled === undefined ? backend.call("optional", value) : backend.call("optional", value, { default: filled });
}
