/** Settles a plan's unions and conditions for one value. */
import type { Conjunction } from "./conjunction.js";
import { Failure } from "./failure.js";
import type { Node, Outcome } from "./node.js";
import { type Plan, planOf } from "./plan.js";

/** Gives the outcomes that apply, for the union or condition of `owner`. It may add branches to `doubts`. */
export type Chooser<Refusal> = (
  owner: Node,
  value: unknown,
  around: Conjunction,
  doubts: Node[],
) => readonly Outcome[] | Refusal;

export function settle<Refusal extends Failure = never>(
  given: Plan,
  value: unknown,
  choose: Chooser<Refusal>,
): Plan | Refusal {
  let plan = given;
  while (plan.hasChoices) {
    const doubts: Node[] = [];
    const alternatives: Conjunction[] = [];
    let refusal: Refusal | undefined;
    let only: Plan | undefined;
    for (const around of plan.alternatives) {
      const chosen = around.choices.map((owner) => choose(owner, value, around, doubts));
      const refused = chosen.find((outcomes) => outcomes instanceof Failure) as Refusal | undefined;
      const lists = chosen as (readonly Outcome[])[];
      if (refused) refusal ??= refused;
      else if (plan.alternatives.length === 1 && lists.length === 1 && plan.doubts.length === 0) {
        only = planAfter(around, lists[0]!, doubts);
      } else alternatives.push(...(lists.length === 0 ? [around] : narrow(around, lists)));
    }
    if (!only && alternatives.length === 0) return refusal!;
    plan = only ?? planOf(alternatives, [...plan.doubts, ...doubts]);
  }
  return plan;
}

/** Where several branches apply, each gives one alternative. One for each combination could be very many. */
function narrow(around: Conjunction, lists: readonly (readonly Outcome[])[]): Conjunction[] {
  const certain = lists.filter(({ length }) => length === 1).flat(2);
  const overlapping = lists.filter(({ length }) => length > 1).flat();
  return overlapping.length === 0
    ? [around.with(certain)]
    : overlapping.map((branch) => around.with([...certain, ...branch]));
}

const plansAfter = /* @__PURE__ */ new WeakMap<Conjunction, Map<Outcome | string, Plan>>();

/** The plan once one choice has had these outcomes. Nearly every value needs no more, so it is looked up quickly. */
export function planAfter(around: Conjunction, outcomes: readonly Outcome[], doubts: readonly Node[] = []): Plan {
  let key: Outcome | string = "";
  if (outcomes.length === 1 && doubts.length === 0) key = outcomes[0]!;
  else {
    for (const outcome of outcomes) key += `${outcome.at(-1)!.id},`;
    for (const { id } of doubts) key += `?${id}`;
  }
  let known = plansAfter.get(around);
  if (!known) plansAfter.set(around, (known = new Map()));
  let plan = known.get(key);
  if (!plan) {
    plan = planOf(narrow(around, [outcomes]), doubts);
    if (plan.isKept) known.set(key, plan);
  }
  return plan;
}
