import type { Json, Schema } from "../../load/document.js";
import type { Form } from "../../schema/form.js";
import { formsOfProperty } from "../../schema/members.js";
import { formOf, mergeForms } from "../../schema/normal-form.js";
import { regExpOf } from "../../schema/patterns.js";
import { satisfies } from "../../schema/verdict.js";
import { type Comparer, type Difference, type Edge, type Gap, type Pair, sentValues } from "./pair.js";
import { accessChanged, presenceChanged, propertyNotes } from "./properties.js";
import { having, take } from "./samples.js";
import { breaching, compareCounts } from "./scalars.js";
import { excusedIn, isRequiredIn, namesOf, openRestOf, sentPropertyOf, sentRestOf } from "./sendable.js";
import { demands, quoted, ruleChanged } from "./wording.js";

const TEXT: Schema = { type: ["string"] };
/** Names to try where any will do. */
const OTHER_NAMES = ["other", "x", "X-1", "0", "a_rather_long_name_for_a_property"];

export function compareObjects(pair: Pair, comparer: Comparer, isPart: boolean): void {
  const { sent, taken } = pair;
  const names = [...new Set([...namesOf(sent), ...taken.object.properties.keys()])];
  const sendable = names.filter((name) => sentPropertyOf(sent, name, comparer));
  for (const name of sendable) compareProperty(pair, name, comparer, isPart);
  if (comparer.direction === "request") compareEchoed(pair, comparer, isPart);
  compareRest(pair, comparer, isPart);
  compareRequired(pair, comparer);
  compareNames(pair, sendable, comparer);

  const least = Math.max(sent.object.minProperties, names.filter((name) => isRequiredIn(sent, name, comparer)).length);
  const most = Math.min(sent.object.maxProperties, hasUnnamed(sent, comparer) ? Infinity : sendable.length);
  compareCounts(pair, "object", [least, most], comparer);
  if (!isPart) pair.notes.push(...propertyNotes(pair, comparer));
}

export function hasUnnamed(sent: Form, comparer: Comparer): boolean {
  return sentRestOf(sent, comparer) !== undefined || sent.object.patternProperties.length > 0;
}

function wrapping({ sent }: Pair, names: () => Iterable<string>, comparer: Comparer): Edge["wrap"] {
  // In a chain of schemas, every proof from further down passes here.
  let holders: Map<string, Json> | undefined;
  return function* (value) {
    const { not, conditionals, unevaluated } = sent.remainder;
    // Without branches and conditions, the other properties do not depend on the value, so no search is needed.
    const isPlain =
      !sent.values && sent.unions.length === 0 && not.length + conditionals.length + unevaluated.length === 0;
    for (const name of names()) {
      const [whole] = holders?.has(name)
        ? [holders.get(name)]
        : sentValues(comparer, sent, isPlain ? roomFor(name, sent) : having(name, value));
      if (whole === undefined) continue;
      if (isPlain) (holders ??= new Map()).set(name, whole);
      yield { ...(whole as object), [name]: value };
    }
  };
}

/** What an object must meet so that it is still valid once it is given this property. Usually any object will do. */
function roomFor(name: string, { kinds, object }: Form): Schema {
  const isFree = kinds.length === 1 && object.maxProperties === Infinity && object.dependentRequired.size === 0;
  return isFree || { type: ["object"], required: [name] };
}

function compareProperty(pair: Pair, name: string, comparer: Comparer, isPart: boolean): void {
  const { sent, taken } = pair;
  const forms = formsOfProperty(taken, name);
  const isDeclared = taken.object.properties.has(name);
  const isRefused = !isDeclared && forms.some(({ kinds }) => kinds.length === 0);
  const values = (): Iterable<Json> => sentValues(comparer, sent, { type: ["object"], required: [name] });

  if (isRefused && (comparer.sender === "old" || comparer.isStrict)) {
    pair.gaps.push({ ...presenceChanged(sent, name, comparer.sender === "new"), values });
  } else if (isRefused) {
    const consequence = "The old schema forbids other properties, so a client that checks for them refuses it.";
    pair.notes.push({ ...presenceChanged(sent, name, true), level: "unsure", consequence });
  } else if (!comparer.isStrict && isOptionalBesideAnything(pair, name, comparer)) {
    const consequence = "The object may have any property, so it may have one of that name with another kind of value.";
    pair.notes.push({ ...presenceChanged(taken, name, comparer.sender === "old"), level: "unsure", consequence });
  } else if (forms.length > 0) {
    const other = mergeForms(forms, comparer.taking.context);
    const own = sentPropertyOf(sent, name, comparer)!;
    if (comparer.isSame(own, other)) return;
    const isOneSided = !isDeclared || !sent.object.properties.has(name);
    pair.edges.push({
      to: comparer.pairOf(own, other, undefined, isPart || isOneSided),
      step: { keyword: "properties", property: name, label: `.${name}` },
      wrap: wrapping(pair, () => [name], comparer),
    });
  }
}

/** Only the taking side declares the property. A value that clashes can always be made up, and so proves little. */
function isOptionalBesideAnything({ sent, taken }: Pair, name: string, comparer: Comparer): boolean {
  const property = taken.object.properties.get(name);
  if (!property || property.required || property.form.isAnything || namesOf(sent).has(name)) return false;
  return sent.object.additionalProperties?.isAnything === true && sentPropertyOf(sent, name, comparer)!.isAnything;
}

/** A client that fetches, changes and sends back an object sends its `readOnly` properties too, and they are validated. */
function compareEchoed({ sent, taken, edges }: Pair, comparer: Comparer, isPart: boolean): void {
  for (const name of comparer.isStrict ? [] : sent.object.readOnly) {
    const [own, other] = [sent.object.properties.get(name), taken.object.properties.get(name)];
    if (!own || !other) continue;
    edges.push({
      to: comparer.pairOf(own.form, other.form, undefined, isPart),
      step: { keyword: "properties", property: name, label: `.${name}` },
      wrap: (value) =>
        Array.from(take(sentValues(comparer, sent, { type: ["object"] }), 1), (least) => ({
          ...(least as object),
          [name]: value,
        })),
    });
  }
}

/** The properties that neither side names. */
function compareRest(pair: Pair, comparer: Comparer, isPart: boolean): void {
  const { sent, taken } = pair;
  const restFor = ({ kinds }: Form): Form | undefined => (kinds.length > 0 ? openRestOf : sentRestOf)(sent, comparer);
  const { patternProperties, additionalProperties } = taken.object;
  const ownPatterns = sent.object.patternProperties;
  const add = (from: Form, to: Form, keyword: Gap["keyword"], patterns: readonly string[]): void => {
    const wrap = wrapping(pair, () => namesMatching(patterns, pair, comparer), comparer);
    if (to.kinds.length > 0) {
      const step = { keyword, label: patterns.length > 0 ? `./${patterns[0]}/` : ".*" };
      return void pair.edges.push({ to: comparer.pairOf(from, to, undefined, isPart), step, wrap });
    }
    if (from.kinds.length === 0) return;
    const difference = { code: "constraint-changed", keyword, fact: demands(comparer, "forbids other properties") };
    if (comparer.sender === "new" && !comparer.isStrict) {
      return void pair.notes.push({ ...difference, level: "unsure", consequence: "A client may check for them." });
    }
    pair.gaps.push({
      ...difference,
      values: () => [...sentValues(comparer, from, true)].flatMap((one) => [...wrap(one)]),
    });
  };

  for (const { pattern, form } of patternProperties) {
    const twin = ownPatterns.find((one) => one.pattern === pattern);
    if (twin) add(twin.form, form, "patternProperties", [pattern]);
    else {
      const rest = restFor(form);
      if (rest) add(rest, form, "patternProperties", [pattern]);
      for (const own of ownPatterns) add(own.form, form, "patternProperties", [pattern, own.pattern]);
    }
  }
  if (!additionalProperties) return;
  const rest = restFor(additionalProperties);
  if (rest) add(rest, additionalProperties, "additionalProperties", []);
  for (const { pattern, form } of ownPatterns) {
    if (!patternProperties.some((one) => one.pattern === pattern))
      add(form, additionalProperties, "patternProperties", [pattern]);
  }
}

function namesMatching(patterns: readonly string[], { sent, taken }: Pair, comparer: Comparer): string[] {
  const rule = sent.object.propertyNames ?? formOf(true, comparer.sending.context);
  const made = (patterns.length > 0 ? patterns : [undefined]).flatMap((pattern) => [
    ...sentValues(comparer, rule, { type: ["string"], pattern }),
  ]) as string[];
  return [...OTHER_NAMES, ...made]
    .filter((name) => !sent.object.properties.has(name) && !taken.object.properties.has(name))
    .filter((name) => patterns.every((pattern) => regExpOf(pattern).test(name)));
}

/** Why only the taking side needs a property. */
function requirementChanged({ sent, taken }: Pair, property: string, comparer: Comparer): Difference {
  if (!namesOf(sent).has(property)) return presenceChanged(taken, property, comparer.sender === "old");
  if (excusedIn(sent, comparer).has(property)) return accessChanged(property, comparer.sender === "new", comparer);
  return { code: "required-changed", keyword: "required", property, fact: `is ${demands(comparer, "required")}` };
}

function compareRequired(pair: Pair, comparer: Comparer): void {
  const { sent, taken } = pair;
  const isExcused = (name: string): boolean => excusedIn(taken, comparer).has(name);
  for (const name of taken.object.properties.keys()) {
    if (!isRequiredIn(taken, name, comparer) || isRequiredIn(sent, name, comparer)) continue;
    pair.gaps.push({
      ...requirementChanged(pair, name, comparer),
      values: () => breaching(pair, "object", { not: { required: [name] } }, comparer),
    });
  }

  for (const [key, names] of taken.object.dependentRequired) {
    if (!sentPropertyOf(sent, key, comparer)) continue;
    const isGiven = (name: string): boolean =>
      name === key ||
      isRequiredIn(sent, name, comparer) ||
      (sent.object.dependentRequired.get(key)?.includes(name) === true && !excusedIn(sent, comparer).has(name));
    for (const name of names.filter((one) => !isExcused(one) && !isGiven(one))) {
      pair.gaps.push({
        code: "required-changed",
        keyword: "dependentRequired",
        fact: demands(comparer, `needs ${quoted(name)} beside ${quoted(key)}`),
        values: () => breaching(pair, "object", { required: [key], not: { required: [name] } }, comparer),
      });
    }
  }
}

function compareNames(pair: Pair, sendable: readonly string[], comparer: Comparer): void {
  const { sent, taken } = pair;
  const { direction, sending } = comparer;
  const [own, rule] = [sent.object.propertyNames, taken.object.propertyNames];
  if (!rule) return;
  const refused = sendable.filter(
    (name) => (!own || satisfies(own, name, direction)) && !satisfies(rule, name, direction),
  );
  const text = mergeForms([formOf(TEXT, sending.context), ...(own ? [own] : [])], sending.context);
  const isOpen = hasUnnamed(sent, comparer) && !comparer.isWithin(text, rule);
  if (refused.length === 0 && !isOpen) return;
  pair.gaps.push({
    ...ruleChanged(comparer, "propertyNames", own !== undefined),
    *values() {
      const others = isOpen ? [...OTHER_NAMES, ...sending.samples.varied(text, direction, "string")] : [];
      for (const name of [...refused, ...others.filter((one) => !satisfies(rule, one, direction))])
        yield* take(sentValues(comparer, sent, { type: ["object"], required: [String(name)] }), 1);
    },
  });
}
