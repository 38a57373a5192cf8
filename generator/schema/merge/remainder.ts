/** `not`, `if`, `dependentSchemas`, and the keywords about whatever properties or items the others leave. */
import type { Schema, SchemaObject } from "../../load/document.js";
import type { Condition, Conditional, Container, Evaluated, Remainder, Unevaluated } from "../form.js";
import { isComposite } from "../members.js";
import { prefixLengthOf } from "./arrays.js";
import { intern, type MergedForm } from "./merged-form.js";
import { namesOf, patternsOf } from "./objects.js";
import { NOTHING_AROUND } from "./surroundings.js";

/** One `additionalProperties`, `unevaluatedProperties` or `unevaluatedItems`. */
export interface RestRule {
  container: Container;
  schema: Schema;
  evaluated: Evaluated;
}

const NO_REMAINDER: Remainder = { not: [], conditionals: [], unevaluated: [] };
const NOTHING: Evaluated = { isAll: false, names: [], patterns: [], prefixLength: 0, contains: [], conditional: [] };

export function mergeRemainders(form: MergedForm): Remainder {
  if (!isComposite(form)) return NO_REMAINDER;
  const not = form.sources.flatMap((source) => (source.not ? [questionOf(source.not, form)] : []));
  const conditionals = conditionalsOf(form);
  const unevaluated = [...restRulesOf(form, "object"), ...restRulesOf(form, "array")].flatMap((rule) =>
    leftOf(rule, form),
  );
  return not.length + conditionals.length + unevaluated.length === 0
    ? NO_REMAINDER
    : { not, conditionals, unevaluated };
}

/** `not` and `if` ask what a value has, so no property is excused in them. */
function questionOf(schema: Schema, form: MergedForm): MergedForm {
  const { isBigint, isBinary } = form.surroundings;
  return form.formOfBranch(schema, { ...NOTHING_AROUND, isBigint, isBinary });
}

function conditionalsOf(form: MergedForm): Conditional[] {
  const outcome = (schema: Schema | undefined): MergedForm | undefined =>
    schema === undefined ? undefined : form.formOfBranch(schema);
  return form.sources.flatMap((source) => [
    ...(source.if === undefined
      ? []
      : [{ when: { matches: questionOf(source.if, form) }, then: outcome(source.then), else: outcome(source.else) }]),
    ...Object.entries(source.dependentSchemas ?? {}).map(([has, dependent]) => ({
      when: { has },
      then: outcome(dependent),
      else: undefined,
    })),
  ]);
}

export function restRulesOf(form: MergedForm, container: Container): RestRule[] {
  const rules: RestRule[] = [];
  for (const source of form.sources) {
    if (container === "object" && source.additionalProperties !== undefined) {
      const evaluated = { ...NOTHING, ...declaredBy([source]) };
      rules.push({ container, schema: source.additionalProperties, evaluated });
    }
    const schema = unevaluatedOf(source, container);
    if (schema === undefined) continue;
    const evaluated = evaluatedBy(form.formOfBranch(source), source, container, new Map());
    if (!evaluated.isAll) rules.push({ container, schema, evaluated });
  }
  return rules;
}

/** Whether the rule applies to all that `form` has no name, pattern or place for, whatever the value is. */
export function isSettled({ container, evaluated }: RestRule, form: MergedForm): boolean {
  if (evaluated.conditional.length + evaluated.contains.length > 0) return false;
  if (container === "array") return evaluated.prefixLength <= prefixLengthOf(form);
  const [names, patterns] = [namesOf(form), patternsOf(form)];
  return evaluated.names.every((name) => names.has(name)) && evaluated.patterns.every((one) => patterns.has(one));
}

/** The rule as a remainder, unless the form's `object` or `array` already says all of it. */
function leftOf(rule: RestRule, form: MergedForm): Unevaluated[] {
  const { container, evaluated, schema } = rule;
  const isMerged =
    isSettled(rule, form) && (container === "array" || evaluated.patterns.length === patternsOf(form).size);
  return isMerged ? [] : [{ container, form: intern([schema], form.context), evaluated }];
}

const unevaluatedOf = (source: SchemaObject, container: Container): Schema | undefined =>
  container === "object" ? source.unevaluatedProperties : source.unevaluatedItems;

function declaredBy(sources: readonly SchemaObject[]): Pick<Evaluated, "names" | "patterns"> {
  const keys = (keyword: "properties" | "patternProperties"): string[] => [
    ...new Set(sources.flatMap((source) => Object.keys(source[keyword] ?? {}))),
  ];
  return { names: keys("properties"), patterns: keys("patternProperties") };
}

/**
 * `asker` is the source whose `unevaluated` keyword asks. Branches that lead to the same form share its answer through
 * `known`; without that, each level of nested unions would double the work.
 */
function evaluatedBy(
  form: MergedForm,
  asker: SchemaObject,
  container: Container,
  known: Map<MergedForm, Evaluated>,
): Evaluated {
  if (!known.has(form)) known.set(form, findEvaluated(form, asker, container, known));
  return known.get(form)!;
}

function findEvaluated(
  form: MergedForm,
  asker: SchemaObject,
  container: Container,
  known: Map<MergedForm, Evaluated>,
): Evaluated {
  const { sources, context } = form;
  const takesRest = (source: SchemaObject): boolean =>
    (container === "object" ? source.additionalProperties : source.items) !== undefined ||
    (source !== asker && unevaluatedOf(source, container) !== undefined);
  if (sources.some(takesRest)) return { ...NOTHING, isAll: true };

  const conditional = conditionsOf(form, container)
    .map(([when, applied]) => ({
      when,
      then: applied ? evaluatedBy(applied as MergedForm, asker, container, known) : NOTHING,
    }))
    .filter(({ then }) => !isEmpty(then));
  if (container === "object") return { ...NOTHING, ...declaredBy(sources), conditional };
  const contains = sources.flatMap((source) =>
    source.contains === undefined ? [] : intern([source.contains], context),
  );
  return { ...NOTHING, prefixLength: prefixLengthOf(form), contains, conditional };
}

function conditionsOf(form: MergedForm, container: Container): [Condition, Conditional["then"]][] {
  const conditions = form.unions.flatMap((union) =>
    union.byKind[container].map((branch): [Condition, Conditional["then"]] => [{ union, branch }, branch.form]),
  );
  for (const { when, then, else: otherwise } of conditionalsOf(form)) {
    if ("matches" in when) {
      const holds = { ...when, holds: true };
      conditions.push([holds, when.matches], [holds, then], [{ ...when, holds: false }, otherwise]);
    } else if (container === "object") conditions.push([when, then]);
  }
  return conditions;
}

const isEmpty = ({ isAll, prefixLength, names, patterns, contains, conditional }: Evaluated): boolean =>
  !isAll && prefixLength + names.length + patterns.length + contains.length + conditional.length === 0;
