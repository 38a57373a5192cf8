/** `not`, `if`, `dependentSchemas`, and what is unevaluated. */
import { isObject } from "#runtime/validation/json-types";
import type { Json } from "../../load/document.js";
import type { Conditional, Evaluated, Form, Kind, Unevaluated } from "../../schema/form.js";
import { mergeForms } from "../../schema/normal-form.js";
import { areDisjoint } from "./disjoint.js";
import { hasUnnamed } from "./objects.js";
import { type Comparer, type Pair, sentValues, variedValues } from "./pair.js";

import { take } from "./samples.js";
import { namesOf, openRestOf, sentPropertyOf } from "./sendable.js";
import { ruleChanged } from "./wording.js";

const MAX_BLENDED = 12;

export function compareConditions(pair: Pair, kind: Kind, comparer: Comparer): void {
  const { sent, taken } = pair;
  for (const excluded of taken.remainder.not) {
    const own = sent.remainder.not;
    if (own.some((one) => comparer.covers(one, excluded)) || areDisjoint(sent, excluded, comparer, [kind])) continue;
    pair.gaps.push({
      ...ruleChanged(comparer, "not", own.length > 0),
      values: () => meeting(pair, excluded, kind, comparer),
    });
  }
  for (const conditional of taken.remainder.conditionals) compareConditional(pair, conditional, kind, comparer);
  for (const rule of taken.remainder.unevaluated) {
    if (rule.container !== kind || isMet(rule, pair, comparer)) continue;
    const keyword = kind === "object" ? "unevaluatedProperties" : "unevaluatedItems";
    const isInBoth = sent.remainder.unevaluated.length > 0;
    pair.gaps.push({ ...ruleChanged(comparer, keyword, isInBoth), values: () => variedValues(comparer, sent, kind) });
  }
}

/** Values that may be sent, and may meet a form of the taking side. */
export function* meeting({ sent }: Pair, other: Form, kind: Kind, comparer: Comparer): Iterable<Json> {
  const own = [...take(sentValues(comparer, sent, { type: [kind] }), 1)];
  yield* own;
  for (const value of take(comparer.taking.samples.varied(other, comparer.direction, kind), MAX_BLENDED)) {
    yield* own.length > 0 ? blends(own[0]!, value) : [];
  }
  yield* variedValues(comparer, sent, kind);
}

/** A constraint cannot hold a form of the other description, so objects that meet both are put together. */
export function blends(first: Json, second: Json): Json[] {
  if (!isObject(first) || !isObject(second)) return [second];
  return [{ ...first, ...second } as Json, { ...second, ...first } as Json];
}

function isSameQuestion({ when: own }: Conditional, { when }: Conditional, comparer: Comparer): boolean {
  if ("has" in when) return "has" in own && own.has === when.has;
  if ("has" in own) return false;
  return comparer.isWithin(own.matches, when.matches) && comparer.covers(own.matches, when.matches);
}

function compareConditional(pair: Pair, conditional: Conditional, kind: Kind, comparer: Comparer): void {
  const { sent } = pair;
  const { when } = conditional;
  const twins = sent.remainder.conditionals.filter((own) => isSameQuestion(own, conditional, comparer));
  const mayHold =
    "has" in when
      ? kind === "object" && sentPropertyOf(sent, when.has, comparer) !== undefined
      : !areDisjoint(sent, when.matches, comparer, [kind]);
  const mayFail = "has" in when || !comparer.isWithin(sent, when.matches);

  for (const outcome of ["then", "else"] as const) {
    const rule = conditional[outcome];
    if (!rule || !(outcome === "then" ? mayHold : mayFail)) continue;
    const known = twins.flatMap((twin) => twin[outcome] ?? []);
    if (known.some((one) => comparer.isSame(one, rule))) continue;
    const asked = outcome === "then" ? twins.flatMap((twin) => ("matches" in twin.when ? twin.when.matches : [])) : [];
    const narrowed = mergeForms([sent, ...asked, ...known], comparer.sending.context);
    if (!narrowed.kinds.includes(kind)) continue;
    function* wrap(value: Json): Iterable<Json> {
      yield value;
      const others =
        "has" in when
          ? sentValues(comparer, sent, { type: ["object"], required: [when.has] })
          : outcome === "then"
            ? meeting(pair, when.matches, kind, comparer)
            : variedValues(comparer, sent, kind);
      if (kind === "object") for (const other of take(others, 2 * MAX_BLENDED)) yield* blends(other, value);
    }
    pair.edges.push({ to: comparer.pairOf(narrowed, rule, kind, true), wrap });

    // A new condition is a rule even for the properties that nothing else declares.
    const rest = kind === "object" && twins.length === 0 ? openRestOf(sent, comparer) : undefined;
    for (const { name, form } of rest ? rule.object.properties.values() : []) {
      if (namesOf(sent).has(name) || pair.taken.object.properties.has(name)) continue;
      pair.edges.push({
        to: comparer.pairOf(rest!, form, undefined, true),
        step: { keyword: "has" in when ? "dependentSchemas" : outcome, label: `.${name}` },
        wrap: (value) => wrap({ [name]: value }),
      });
    }
  }
}

function isMet({ container, form, evaluated }: Unevaluated, { sent, taken }: Pair, comparer: Comparer): boolean {
  if (form.isAnything || evaluated.isAll) return true;
  const isCovered = (name: string): boolean => evaluated.names.includes(name) || !sentPropertyOf(sent, name, comparer);
  if (container === "object" && !hasUnnamed(sent, comparer) && [...namesOf(sent)].every(isCovered)) return true;

  const areAlike = <Item>(
    own: readonly Item[],
    others: readonly Item[],
    test: (a: Item, b: Item) => boolean,
  ): boolean => own.length === others.length && own.every((item, index) => test(item, others[index]!));
  const isSame = (own: { form: Form }, other: { form: Form }): boolean => comparer.isSame(own.form, other.form);
  return (
    !comparer.choices.has(sent) &&
    areAlike(sent.unions, taken.unions, (own, other) => areAlike(own.branches, other.branches, isSame)) &&
    areAlike(sent.array.contains, taken.array.contains, isSame) &&
    areAlike(sent.remainder.conditionals, taken.remainder.conditionals, (own, other) =>
      isSameQuestion(own, other, comparer),
    ) &&
    sent.remainder.unevaluated.some(
      (own) =>
        own.container === container &&
        evaluatedText(own.evaluated) === evaluatedText(evaluated) &&
        comparer.isWithin(own.form, form),
    )
  );
}

/** Branches and conditions are named by their place, so it tells only for forms that have the same of those. */
function evaluatedText({ isAll, names, patterns, prefixLength, contains, conditional }: Evaluated): string {
  const conditions = conditional.map(({ when, then }) => [
    "branch" in when ? when.branch.index : "has" in when ? when.has : when.holds,
    evaluatedText(then),
  ]);
  return [
    isAll,
    JSON.stringify([names.toSorted(), patterns.toSorted()]),
    prefixLength,
    contains.length,
    `(${conditions})`,
  ].join();
}
