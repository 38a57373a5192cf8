/** Objects and arrays that may meet a schema. The caller checks them. */
import type { Json } from "../load/document.js";
import type { Form } from "../schema/form.js";
import { formOfItem, formsOfProperty } from "../schema/members.js";
import { formOf, mergeForms } from "../schema/normal-form.js";
import type { Constraints } from "./candidates.js";

/** A larger mock helps nobody. */
const MAX_ENTRIES = 1000;
/** Further tries for items and names that must differ, as a pattern may give one string twice. */
const SPARE = 16;

export function* arraysFor(form: Form, constraints: Constraints): Iterable<Json> {
  const { prefixItems: prefix, contains, minItems, maxItems, uniqueItems: differ } = form.array;
  const wanted = contains.flatMap((one) => Array<Form>(Math.min(one.min, MAX_ENTRIES)).fill(one.form));
  const min = Math.max(wanted.length, minItems);
  const max = Math.min(MAX_ENTRIES, maxItems);
  const natural = Math.min(max, Math.max(min, constraints.isFull || constraints.nth > 0 ? prefix.length || 1 : 0));

  for (const length of new Set([natural, min, Math.max(min, prefix.length + wanted.length)])) {
    if (length > max) continue;
    const items: Json[] = [];
    const seen = new Set<string>();
    for (
      let nth = constraints.nth;
      items.length < length && nth < constraints.nth + length + SPARE;
      nth += differ ? 1 : 0
    ) {
      const left = length - items.length;
      const item = constraints.inner([formOfItem(form, items.length) ?? [], wanted.slice(left - 1, left)].flat(), nth);
      if (item === undefined) break;
      if (!differ || seen.size < seen.add(JSON.stringify(item)).size) items.push(item);
    }
    if (items.length === length) yield items;
  }
}

export function* objectsFor(form: Form, constraints: Constraints): Iterable<Json> {
  const { object } = form;
  const hidden = constraints.direction === "reply" ? object.writeOnly : object.readOnly;
  const properties = [...object.properties.values()].filter(({ name }) => !hidden.has(name));
  const declared = properties.filter(({ declaredIn }) => declaredIn.length > 0).map(({ name }) => name);
  const required = properties.filter((property) => property.required).map(({ name }) => name);
  const optional = declared.filter((name) => !required.includes(name));
  const min = Math.min(MAX_ENTRIES, object.minProperties);

  const make = (extras: readonly string[], size: number): Json[] => {
    const met = withDependencies([...required, ...extras], form, constraints);
    const values = new Map<string, Json>();
    const add = (name: string): boolean => {
      const value = values.get(name) ?? constraints.inner(formsOf(name, met.form), constraints.nth);
      if (value !== undefined) values.set(name, value);
      return value !== undefined;
    };
    for (const name of new Set([...declared.filter((one) => met.names.has(one)), ...met.names])) {
      if (!hidden.has(name) && !add(name) && !extras.includes(name)) return [];
    }
    if (values.size >= size) return [Object.fromEntries(values)];
    for (const name of furtherNames(optional, form, size, constraints)) if (add(name) && values.size >= size) break;
    return [Object.fromEntries(values)];
  };

  const describesOthers = object.patternProperties.length > 0 || Boolean(object.additionalProperties?.sources.length);
  if (constraints.isFull || constraints.nth > 0)
    yield* make(optional, Math.max(min, declared.length === 0 && describesOthers ? 1 : 0));
  yield* make([], min);
  // One more property may be what tells the branches of a `oneOf` apart.
  for (const name of optional) yield* make([name], min);
}

/** The names together with those that they demand, and the form merged with the schemas that they demand. */
function withDependencies(
  present: readonly string[],
  form: Form,
  { context }: Constraints,
): { names: Set<string>; form: Form } {
  const names = new Set(present);
  const forms = [form];
  for (const name of names) {
    for (const other of form.object.dependentRequired.get(name) ?? []) names.add(other);
    for (const { when, then } of form.remainder.conditionals) {
      if (!then || !("has" in when) || when.has !== name) continue;
      forms.push(then);
      for (const property of then.object.properties.values()) if (property.required) names.add(property.name);
    }
  }
  return { names, form: mergeForms(forms, context) };
}

function* furtherNames(
  optional: string[],
  { object }: Form,
  count: number,
  constraints: Constraints,
): Iterable<string> {
  yield* optional;
  for (let nth = 0; nth < count + SPARE; nth++) {
    for (const pattern of [...object.patternProperties.map((one) => one.pattern), undefined]) {
      const text = formOf({ type: ["string"], pattern, examples: [`key${nth + 1}`] }, constraints.context);
      const name = constraints.inner([text, object.propertyNames ?? []].flat(), nth);
      if (typeof name === "string") yield name;
    }
  }
}

function formsOf(name: string, form: Form): Form[] {
  const forms = formsOfProperty(form, name);
  return forms.length > 0
    ? forms
    : form.remainder.unevaluated.flatMap((rule) => (rule.container === "object" ? rule.form : []));
}
