/**
 * Judges a description's own values (defaults, examples, members of an enum) while generating. The runtime's reader does
 * it, on the schema value that generated code would have, without the user's formats and codecs.
 */
import * as runtime from "#runtime/entries/codegen/v2-schema";
import type { Fault } from "#runtime/validation/validator";
import type { Json } from "../load/document.js";
import type { Direction, Form, Scalar } from "./form.js";
import { memoise } from "./memoise.js";
import { lazyBackend } from "./value/in-process.js";
import { translateConstraints } from "./value/translate.js";

/** Whether a default is valid is one of the things that are judged here, so none is filled in. */
const FOR_ALL = lazyBackend({ hasDefaults: false, isForScalars: false });
/** What is about objects, such as a union's tag, may depend on the very `values` that are being worked out. */
const FOR_SCALARS = lazyBackend({ hasDefaults: false, isForScalars: true });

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
