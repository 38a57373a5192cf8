/** Which defaults can be filled in. */
import type { Json, SchemaObject } from "../../load/document.js";
import { cached } from "./cached.js";
import type { Form } from "../form.js";
import { formOfItem, formsOfProperty } from "../members.js";
import { satisfies } from "../verdict.js";
import { sourcesOf } from "./conjunction.js";
import type { MergedForm } from "./merged-form.js";

/** The default, unless it is invalid or endless; then it is reported. */
export function usableDefault(form: MergedForm): Json | undefined {
  const source = sourceOfDefault(form);
  if (!source) return undefined;
  const value = source.default as Json;
  const isValid = satisfies(form, value, "request");
  if (isValid && !isEndless(value, form, [source], new Set())) return value;

  const state = reportState(source, form.context);
  if (!state.isReported) {
    state.isReported = true;
    form.context.reporter.warn({
      code: "invalid-default",
      message: isValid
        ? "This default would be filled into itself without end, so it is not filled in."
        : "This default is not valid against its schema, so it is not filled in.",
      hint: value === null ? "Remove it, or let the schema allow null." : "Correct it or remove it.",
      node: source,
      key: "default",
    });
  }
  return undefined;
}

const reportState = cached(() => ({ isReported: false }));

/** Not one within a branch. */
function sourceOfDefault({ schemas, context }: MergedForm): SchemaObject | undefined {
  return schemas.flatMap((schema) => sourcesOf(schema, context)).findLast((source) => source.default !== undefined);
}

/**
 * A default gets the defaults of its own properties, which in a recursive schema may lead back to one being filled.
 * `finite` holds the forms whose defaults are known to end, so that each is followed once.
 */
function isEndless(value: Json, form: Form | undefined, filling: readonly SchemaObject[], finite: Set<Form>): boolean {
  if (typeof value !== "object" || value === null || !form?.fillsDefaults) return false;
  const rest = form.remainder.unevaluated.map((rule) => rule.form);
  const leadsBack = (item: Json, forms: readonly (Form | undefined)[]): boolean =>
    (forms[0] ? forms : rest).some((inner) => isEndless(item, inner, filling, finite));
  if (Array.isArray(value)) return value.some((item: Json, index) => leadsBack(item, [formOfItem(form, index)]));
  if (Object.entries(value).some(([name, item]) => leadsBack(item, formsOfProperty(form, name)))) return true;
  return [...form.object.properties.values()].some(({ name, form: inner }) => {
    const source = Object.hasOwn(value, name) || finite.has(inner) ? undefined : sourceOfDefault(inner as MergedForm);
    if (!source || !satisfies(inner, source.default as Json, "request")) return false;
    if (filling.includes(source) || isEndless(source.default as Json, inner, [...filling, source], finite)) return true;
    finite.add(inner);
    return false;
  });
}
