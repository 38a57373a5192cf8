/** Values that may meet a form, the most natural first. The caller checks them. */
import type { Json } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import type { Direction, Form, Kind } from "../schema/form.js";
import { formOf, mergeForms } from "../schema/normal-form.js";
import { arraysFor, objectsFor } from "./containers.js";
import { numbersFor } from "./numbers.js";
import { stringsFor } from "./strings.js";

/** What is asked of a value besides its schema. */
export interface Constraints {
  context: SchemaContext;
  direction: Direction;
  /** Asks for a different value from those of lower numbers, for `uniqueItems`. */
  nth: number;
  /** Whether objects get their optional properties, and arrays an item. */
  isFull: boolean;
  /** A value for a property or an item that meets all of `forms`; undefined if none was found. */
  inner(forms: readonly Form[], nth: number): Json | undefined;
}

/** Choices side by side multiply, so the search gives up after this many combinations of branches. */
const MAX_COMBINATIONS = 200;

export function* candidatesFor(form: Form, constraints: Constraints): Iterable<Json> {
  let count = 0;
  for (const met of combinations(form, [], constraints.context)) {
    if (count++ === MAX_COMBINATIONS) break;
    if (met.kinds.some((kind) => kind !== "null")) yield* valuesFor(met, constraints);
  }
  if (form.kinds.includes("null")) yield null;
}

/** The form merged with one branch of each union, and one outcome of each `if` that is not yet `settled`. */
function* combinations(form: Form, settled: readonly unknown[], context: SchemaContext): Iterable<Form> {
  const [union] = form.unions;
  if (union) {
    for (const { merged } of union.branches) yield* combinations(merged, settled, context);
    return;
  }
  const source = form.sources.find((one) => one.if !== undefined && !settled.includes(one));
  if (!source) return yield form;
  for (const outcome of [[source.if!, source.then ?? true], [source.else ?? true]]) {
    const forms = outcome.map((schema) => formOf(schema, context));
    yield* combinations(mergeForms([form, ...forms], context), [...settled, source], context);
  }
}

function* valuesFor(form: Form, constraints: Constraints): Iterable<Json> {
  const { nth, isFull } = constraints;
  const outermostFirst = form.sources.toReversed();
  // A default such as `[]` or `""` is valid, but shows nothing of the schema.
  const defaults = outermostFirst.flatMap(({ default: value }) =>
    value === undefined || (isFull && (typeof value === "object" || value === "")) ? [] : [value],
  );
  const given = [...outermostFirst.flatMap(({ examples }) => examples ?? []), ...defaults];
  yield* [...new Set([...given.filter((value) => value !== null), ...(form.values ?? [])])].slice(nth);
  if (form.values) return yield* form.values;

  for (const kind of kindsToTry(form)) {
    if (kind === "object") yield* objectsFor(form, constraints);
    else if (kind === "array") yield* arraysFor(form, constraints);
    else if (kind === "string") yield* stringsFor(form, nth);
    else if (kind === "number") yield* numbersFor(form.number, nth);
    else yield* nth % 2 === 0 ? [true, false] : [false, true];
  }
}

const ORDER: readonly Kind[] = ["object", "array", "string", "number", "boolean"];

/** The kinds that the keywords speak of come first. */
function kindsToTry({ intendedKinds, declaredKinds, assertions }: Form): Kind[] {
  const mentions = (...keywords: string[]): boolean => assertions.some((keyword) => keywords.includes(keyword));
  const likely: Partial<Record<Kind, boolean>> = {
    object: mentions("properties", "required", "additionalProperties", "patternProperties"),
    array: mentions("items", "prefixItems"),
    string: mentions("pattern", "minLength", "maxLength", "format"),
    number: mentions("minimum", "maximum", "multipleOf") || declaredKinds?.includes("number"),
  };
  const kinds = ORDER.filter((kind) => intendedKinds.includes(kind));
  return [...kinds.filter((kind) => likely[kind]), ...kinds.filter((kind) => !likely[kind])];
}
