/**
 * Judges a description's own values (defaults, examples, members of an enum) while generating. The runtime's reader does
 * it, on the schema value that generated code would have, without the user's formats and codecs.
 */
import * as runtime from "#runtime/entries/codegen/v2-schema";
import type { Fault } from "#runtime/validation/validator";
import type { Json } from "../load/document.js";
import type { Direction, Evaluated, Form, Scalar } from "./form.js";
import { memoise } from "./memoise.js";
import type { Backend } from "./value/backend.js";
import { translate, translateConstraints } from "./value/translate.js";

function inProcess(isForScalars: boolean): Backend<runtime.Schema> {
  // A form is translated only when a value reaches it.
  const schemaOf = memoise((form: Form): runtime.Schema => runtime.lazy(() => translate(form, backend)));
  const known = new WeakMap<Evaluated, object>();
  const backend: Backend<runtime.Schema> = {
    call: (builder, ...parameters) => (runtime[builder] as (...values: unknown[]) => runtime.Schema)(...parameters),
    constant: (name) => runtime[name] as never,
    inner: schemaOf,
    repeated: schemaOf,
    evaluated: (evaluated, make) => known.get(evaluated) ?? known.set(evaluated, make()).get(evaluated),
    definition: (_id, form) => schemaOf(form),
    properties: (entries) => Object.fromEntries(entries.map(([{ name }, schema]) => [name, schema])),
    codec: () => undefined,
    hasDates: false,
    // Whether a default is valid is one of the things that are judged here.
    hasDefaults: false,
    isForScalars,
  };
  return backend;
}

const FOR_ALL = inProcess(false);
/** What is about objects, such as a union's tag, may depend on the very `values` that are being worked out. */
const FOR_SCALARS = inProcess(true);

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
