import type { Form, Property } from "../../schema/form.js";
import { readingsOf } from "./readings.js";

export interface Fields {
  required?: Record<string, string>;
  optional?: Record<string, string>;
}

/** The top-level properties that a client may send, with their JSON types, for an OPTIONS answer. */
export function fieldsOf({ object }: Form): Fields | undefined {
  const fields = [...object.properties.values()].filter(
    ({ readOnly, declaredIn, form }) => !readOnly && declaredIn.length > 0 && form.kinds.length > 0,
  );
  const described = (some: readonly Property[]): Record<string, string> | undefined =>
    some.length > 0 ? Object.fromEntries(some.map(({ name, form }) => [name, describe(form)])) : undefined;
  if (fields.length === 0) return undefined;
  return {
    required: described(fields.filter(({ required }) => required)),
    optional: described(fields.filter(({ required }) => !required)),
  };
}

function describe(form: Form): string {
  const types = new Set<string>(readingsOf(form).map(({ type }) => type));
  if (types.has("any")) return "any";
  if (form.intendedKinds.includes("null")) types.add("null");
  return [...types].join(" | ");
}
