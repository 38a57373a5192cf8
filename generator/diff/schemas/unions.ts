/** `anyOf` and `oneOf`: each branch that is sent must fit into one that is taken, and for `oneOf` into no other. */
import type { Json } from "../../load/document.js";
import type { Branch, Form, Kind, Union } from "../../schema/form.js";
import { candidatesOf } from "../../schema/members.js";
import { memoise } from "../../schema/memoise.js";
import { formOf } from "../../schema/normal-form.js";
import { blends, meeting } from "./conditions.js";
import { areDisjoint } from "./disjoint.js";
import { byAge, type ChosenBranch, type Comparer, type Gap, type Pair, sentValues, variedValues } from "./pair.js";
import { take } from "./samples.js";
import { isRequiredIn, namesOf, sentPropertyOf } from "./sendable.js";
import { allows, changed, quoted } from "./wording.js";

/** Of a large union, only the likeliest branches are tried. */
const MAX_TRIED = 8;
const MAX_MULTIPLIED = 32;

const itself = (value: Json): Json[] => [value];

/** Undefined unless both have a discriminator, and its property has another name. */
export function discriminatorChanged(
  { sent, taken, kind }: Pair,
  comparer: Comparer,
): (Gap & { names: string[] }) | undefined {
  if (kind !== "object") return undefined;
  const [old, now] = byAge(comparer, sent, taken).map(({ unions }) => unions.filter(({ tag }) => tag?.isDeclared));
  if (old!.length !== 1 || now!.length !== 1) return undefined;
  const names = [old![0]!.tag!.name, now![0]!.tag!.name];
  if (names[0] === names[1]) return undefined;
  const fact = changed("the discriminator", quoted(names[0]!), quoted(names[1]!));
  function* values(): Iterable<Json> {
    for (const { merged } of sent.unions.flatMap(({ byKind }) => byKind.object).slice(0, MAX_TRIED))
      yield* take(sentValues(comparer, merged, { type: ["object"] }), 1);
  }
  return { code: "discriminator-changed", keyword: "discriminator", fact, values, names };
}

/** False if the keywords beside the unions are still to be compared. Unions that both sides have are skipped. */
export function compareUnions(pair: Pair, kind: Kind, comparer: Comparer, isPart: boolean): boolean {
  const { sent, taken } = pair;
  const own = sent.unions.filter((union) => !taken.unions.some((other) => comparer.isSameUnion(union, other)));
  const others = taken.unions.filter((union) => !sent.unions.some((one) => comparer.isSameUnion(one, union)));
  if (compareApart(pair, own, others, kind, comparer)) return false;
  const [from, to] = [own, others].map((unions) => unions.find(({ tag }) => tag?.isDeclared));
  if (from && to && from.tag!.name !== to.tag!.name) pairByName(pair, from, to, kind, comparer);
  else if (own[0]) split(pair, own[0], kind, comparer, isPart);
  else if (others[0]) choose(pair, others[0], kind, comparer, isPart);
  return own.length + others.length > 0;
}

/** Several unions in one schema have too many combinations to try. If each fits its counterpart, the whole does. */
function compareApart(
  pair: Pair,
  own: readonly Union[],
  others: readonly Union[],
  kind: Kind,
  comparer: Comparer,
): boolean {
  const combinations = own.reduce((product, { byKind }) => product * byKind[kind].length, 1);
  if (own.length < 2 || own.length !== others.length || combinations <= MAX_MULTIPLIED) return false;
  const couples = own.map(({ source }, index): [Form, Form] => [
    formOf(source, comparer.sending.context),
    formOf(others[index]!.source, comparer.taking.context),
  ]);
  if (couples.some(([one, other]) => one.unions.length !== 1 || other.unions.length !== 1)) return false;
  const wrap = (value: Json): Json[] =>
    [...take(sentValues(comparer, pair.sent, { type: [kind] }), 1)].flatMap((whole) => blends(whole, value));
  for (const [one, other] of couples) pair.edges.push({ to: comparer.pairOf(one, other, kind, true), wrap });
  return true;
}

/** For two discriminators with different properties, whose values cannot tell which branch became which. */
function pairByName(pair: Pair, own: Union, other: Union, kind: Kind, comparer: Comparer): void {
  const twins = new Map(
    other.byKind[kind].map((branch) => [nameOf(branch.form, comparer.taking) ?? branch.index, branch]),
  );
  for (const { form, merged, index } of own.byKind[kind]) {
    const name = nameOf(form, comparer.sending);
    const twin = twins.get(name ?? index);
    if (twin) pair.edges.push({ to: comparer.pairOf(merged, twin.merged, kind, pair.isPart), wrap: itself });
    else pair.gaps.push(unmatched(name ?? `one of its ${kind} shapes`, own, merged, [], kind, comparer));
  }
}

function split(pair: Pair, union: Union, kind: Kind, comparer: Comparer, isPart: boolean): void {
  const { sent, taken } = pair;
  // The other side may be one of the branches alone. The rest are then added or removed, and not changed.
  const name = nameOf(taken, comparer.taking);
  const twin = union.byKind[kind].find(
    ({ form }) =>
      taken.unions.length === 0 &&
      ((name !== undefined && nameOf(form, comparer.sending) === name) || comparer.isSame(form, taken)),
  );
  for (const branch of union.byKind[kind]) {
    const { merged } = branch;
    if (!merged.kinds.includes(kind)) continue;
    comparer.choices.set(merged, [...(comparer.choices.get(sent) ?? []), { union, branch }]);
    const isOther = twin !== undefined && branch !== twin;
    const what = nameOf(branch.form, comparer.sending);
    if (isOther && what !== undefined && !comparer.seemsWithin(merged, taken, kind))
      pair.gaps.push(unmatched(what, union, merged, [taken], kind, comparer));
    else pair.edges.push({ to: comparer.pairOf(merged, taken, kind, isPart || isOther), wrap: itself });
  }
}

/** For a branch that fits none of `others`. */
function unmatched(
  what: string,
  union: Union,
  sent: Form,
  others: readonly Form[],
  kind: Kind,
  comparer: Comparer,
): Gap {
  return {
    code: comparer.sender === "old" ? "branch-removed" : "branch-added",
    keyword: union.keyword,
    fact: allows(comparer, what),
    item: what,
    *values() {
      yield* variedValues(comparer, sent, kind);
      for (const other of others) for (const gap of comparer.pairOf(sent, other, kind, true).gaps) yield* gap.values();
    },
  };
}

function choose(pair: Pair, union: Union, kind: Kind, comparer: Comparer, isPart: boolean): void {
  const { sent } = pair;
  const choices = comparer.choices.get(sent) ?? [];
  const name = nameOf(choices.at(-1)?.branch.form ?? sent, comparer.sending);
  const routes = routesOf(sent, union, kind, comparer);

  for (const { tag, candidates } of routes) {
    const ranked = candidates
      .filter(({ merged }) => merged.kinds.includes(kind))
      .map((branch) => ({ branch, likeness: likenessOf(sent, choices, branch, comparer) }))
      .sort((first, second) => second.likeness - first.likeness);
    const [best] = ranked;
    const fitting =
      ranked.length === 1
        ? undefined
        : ranked.slice(0, MAX_TRIED).find(({ branch }) => comparer.seemsWithin(sent, branch.merged, kind));
    const isAlone =
      ranked.length === 1 && (tag !== undefined || choices.every((one) => one.union.byKind[kind].length === 1));
    const isFit = ranked.length === 1 && comparer.seemsWithin(sent, best!.branch.merged, kind);
    const chosen = fitting ?? (best && (isAlone || isFit || best.likeness > 0.5) ? best : undefined);

    if (!chosen) {
      const what = tag !== undefined ? `the ${union.tag!.name} ${quoted(tag)}` : (name ?? `one of its ${kind} shapes`);
      const others = ranked.slice(0, MAX_TRIED).map(({ branch }) => branch.merged);
      const gap = unmatched(what, union, sent, others, kind, comparer);
      pair.gaps.push(tag === undefined ? gap : { ...gap, item: quoted(tag) });
      continue;
    }
    const isStandIn = chosen.likeness <= 0.5 && !isAlone;
    pair.edges.push({ to: comparer.pairOf(sent, chosen.branch.merged, kind, isPart || isStandIn), wrap: itself });

    const mayOverlap = (branch: Branch): boolean =>
      branch !== chosen.branch && !isRuledOut(branch.form, sent, kind, choices, comparer);
    const overlapping = union.keyword === "oneOf" ? candidates.filter(mayOverlap) : [];
    if (overlapping.length === 0) continue;
    pair.gaps.push({
      code: "branches-overlap",
      keyword: "oneOf",
      fact: "has changed, and a value may match several branches of its oneOf",
      *values() {
        for (const { form } of overlapping.slice(0, MAX_TRIED)) yield* meeting(pair, form, kind, comparer);
      },
    });
  }
}

/** The branches that a value may reach, for each value of the tag that can be sent. */
function routesOf(
  sent: Form,
  union: Union,
  kind: Kind,
  comparer: Comparer,
): { tag?: Json; candidates: readonly Branch[] }[] {
  if (kind !== "object" || !union.tag) return [{ candidates: union.byKind[kind] }];
  const { name, isDeclared } = union.tag;
  const form = sent.object.properties.get(name)?.form;
  const isAlwaysSent = isRequiredIn(sent, name, comparer) || (isDeclared && isSentAsTag(sent, name, comparer));
  const tags = form?.values && [...form.values, ...(form.kinds.includes("null") ? [null] : [])];
  if (!isDeclared && (!isAlwaysSent || tags?.length !== 1)) return [{ candidates: union.byKind[kind] }];

  // A discriminator refuses a value that it does not know, even if a branch would take it.
  const missing = isAlwaysSent ? [] : [{ candidates: union.tag.whenMissing }];
  if (tags) return [...tags.map((tag) => ({ tag, candidates: candidatesOf(union, kind, tag) })), ...missing];
  const isSent = sentPropertyOf(sent, name, comparer) !== undefined;
  const known = isSent ? [...union.tag.cases].map(([tag, candidates]) => ({ tag, candidates })) : [];
  const fallback = (comparer.choices.get(sent) ?? []).find(
    (one) => one.union.tag?.name === name && one.union.tag.isDeclared,
  );
  const reachable = known.filter(
    ({ tag }) => !fallback || candidatesOf(fallback.union, kind, tag).includes(fallback.branch),
  );
  return [...reachable, ...(isSent ? [{ candidates: union.tag.whenUnknown }] : []), ...missing];
}

function isSentAsTag(sent: Form, name: string, comparer: Comparer): boolean {
  return (comparer.choices.get(sent) ?? []).some(
    ({ union: { tag }, branch }) => tag?.name === name && !tag.whenMissing.includes(branch),
  );
}

/** Whether the value cannot match `other`: by its own form, or as the `oneOf` that it was chosen from forbids that. */
function isRuledOut(
  other: Form,
  sent: Form,
  kind: Kind,
  choices: readonly ChosenBranch[],
  comparer: Comparer,
): boolean {
  const others = choices.flatMap(({ union, branch }) =>
    union.keyword === "oneOf" && !(kind === "object" && union.tag?.isDeclared)
      ? union.byKind[kind].filter((one) => one !== branch)
      : [],
  );
  return (
    areDisjoint(sent, other, comparer, [kind]) ||
    others.some(({ form }) => comparer.isSame(form, other)) ||
    others.some(({ form }) => comparer.covers(form, other))
  );
}

function nameOf(form: Form, { description }: Comparer["sending"]): string | undefined {
  return form.reference ? description.definitions.get(form.reference.id)?.name : form.title;
}

/** Above one half if the branch is probably what became of the sent one. */
function likenessOf(sent: Form, choices: readonly ChosenBranch[], branch: Branch, comparer: Comparer): number {
  const choice = choices.at(-1);
  const own = choice?.branch.form ?? sent;
  const [name, otherName] = [nameOf(own, comparer.sending), nameOf(branch.form, comparer.taking)];
  if (name !== undefined && name === otherName) return 4;
  if (comparer.isSame(own, branch.form)) return 3;
  if (choice && hasCounterpart(comparer)(choice.union)(branch)) return 0;

  const [names, others] = [namesOf(own), namesOf(branch.form)];
  const shared = [...names].filter((one) => others.has(one)).length;
  const overlap = shared === 0 ? 0 : shared / Math.min(names.size, others.size);
  return overlap + (choice?.branch.index === branch.index ? 0.6 : 0);
}

/** Whether the sent union has that branch too, by its name or its meaning. */
const hasCounterpart = memoise((comparer: Comparer) =>
  memoise(({ branches }: Union) =>
    memoise(({ form }: Branch): boolean => {
      const name = nameOf(form, comparer.taking);
      return branches.some(
        (own) => (name !== undefined && nameOf(own.form, comparer.sending) === name) || comparer.isSame(own.form, form),
      );
    }),
  ),
);
