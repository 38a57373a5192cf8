/**
 * Judges a description's own values (defaults, examples, members of an enum) while generating. The runtime's reader does
 * it, on the schema value that generated code would have, without the user's formats and codecs.
 */
import * as runtime from "#runtime/entries/codegen/v2-schema";
import type { Fault } from "#runtime/validation/validator";
import type { Json } from "../load/document.js";
import type { Direction, Form, Scalar } from "./form.js";
import { memoise } from "./memoise.js";
import { FOR_ALL, FOR_SCALARS } from "./value/in-process.js";
import { translateConstraints } from "./value/translate.js";

const validatorOf = memoise((form: Form) => runtime.validator(FOR_ALL.inner(form)));
const constraintsOf = memoise((form: Form) => runtime.validator(translateConstraints(form, FOR_SCALARS)));

export function satisfies(form: Form, value: Json, direction: Direction): boolean {
  return firstFault(form, value, direction) === undefined;
}

export function firstFault(form: Form, value: Json, direction: Direction): Fault | undefined {
  return validatorOf(form)(value, { direction, formats: undefined, maxFaults: 1 })?.[0];
}

/** Most enums are a list of strings and no more, and a large description has thousands. */
const isUnconstrained = ({ assertions }: Form, value: Scalar): boolean =>
  typeof value === "string" && assertions.every((keyword) => keyword === "type" || keyword === "enum");

/** Whether a scalar of one of its kinds meets all of a form but its `values`. */
export function meetsConstraints(form: Form, value: Exclude<Scalar, null>): boolean {
  if (isUnconstrained(form, value)) return true;
  return constraintsOf(form)(value, { direction: "request", formats: undefined, maxFaults: 1 }) === undefined;
}
