/** Where a mock's values come from: the description's examples where they are valid, and else the schema. */
import type { Example, Json, Schema } from "../../load/document.js";
import type { SchemaContext } from "../../schema/context.js";
import { memoise } from "../../schema/memoise.js";
import { formOf, mergeForms } from "../../schema/normal-form.js";
import { satisfies } from "../../schema/verdict.js";
import { Sampler } from "../sampler.js";

const samplerOf = memoise((context: SchemaContext) => new Sampler(context, "reply"));

export function isValidReply(schema: Schema, value: Json, context: SchemaContext): boolean {
  return satisfies(formOf(schema, context), value, "reply");
}

/** `node` is the place to report if the schema has no value that can be found. */
export function sampleOf(schemas: readonly Schema[], node: object, context: SchemaContext): Json {
  const form = mergeForms(
    schemas.map((schema) => formOf(schema, context)),
    context,
  );
  const value = samplerOf(context).valid(form);
  if (value !== undefined) return value;
  context.reporter.warn({
    code: "no-mock-value",
    message: "No valid value was found for this schema, so its mock is not valid.",
    hint: "Give it an example, or see whether its keywords contradict each other.",
    node,
  });
  return samplerOf(context).nearest(form);
}

/** An example's value if it is valid. Authors also write JSON as text, so that is tried too. */
export function validValue({ value }: Example, schema: Schema, context: SchemaContext): Json | undefined {
  const readings = typeof value === "string" ? [value, ...parsed(value)] : [value];
  return readings.find((reading) => isExact(reading) && isValidReply(schema, reading, context));
}

export function parsed(text: string): [Json] | [] {
  try {
    return [JSON.parse(text) as Json];
  } catch {
    return [];
  }
}

/** JSON has no infinity, which YAML has. */
function isExact(value: Json): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  return typeof value !== "object" || value === null || Object.values(value).every(isExact);
}

export function reportInvalid(example: Example, context: SchemaContext): void {
  context.reporter.warn({
    code: "invalid-example",
    message: "This example is not valid against its schema, so the mock does not send it.",
    hint: "Correct the example or the schema.",
    node: example,
  });
}
