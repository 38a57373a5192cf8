/** What unions and conditions have in common: the reader and the writer must know which of their outcomes apply. */
import { matches } from "./check.js";
import { isMarked } from "./conjunction.js";
import type { Failure } from "./failure.js";
import { childrenOf, type Choice, inPlace, type Node, type Outcome, partsOf } from "./node.js";
import type { Plan } from "./plan.js";
import { run, tableOf } from "./run.js";
import { settle } from "./settle.js";
import { hasDateText } from "./traits.js";
import { chooseForWriting } from "./write-branches.js";
import type { WriteMode } from "./write.js";

export const choiceOf = (outcomes: readonly Outcome[]): Omit<Choice, "candidates"> => ({
  outcomes,
  matters: (names) => [...inPlace(outcomes.flat())].some((outcome) => declaresMore(outcome, names)),
  settling,
});

const settling = {
  forReading: (plan: Plan, value: unknown, isValidated: boolean): Plan =>
    settle<never>(plan, value, isValidated ? matching : matchingOrAll),
  forWriting(plan: Plan, value: unknown, mode: WriteMode): Plan | Failure {
    // Each trial of a branch further out comes here again, and so does the writing that follows them.
    const known = run.tables && typeof value === "object" ? tableOf<unknown, Plan | Failure>(plan) : undefined;
    let settled = known?.get(value);
    if (!settled) {
      settled = settle<Failure>(plan, value, (owner, _, around, doubts) =>
        chooseForWriting(owner, value, around, doubts, mode),
      );
      known?.set(value, settled);
    }
    return settled;
  },
};

function matching({ rule }: Node, value: unknown): readonly Outcome[] {
  const candidates = rule!.choice!.candidates(value);
  return candidates.length < 2 ? candidates : candidates.filter(([branch]) => matches(branch!, value));
}

/** One wrong property must not leave all the dates beside it as text. */
function matchingOrAll(owner: Node, value: unknown): readonly Outcome[] {
  const met = matching(owner, value);
  return met.length > 0 ? met : owner.rule!.choice!.candidates(value);
}

/** Those of `oneOf: [{ required: [card] }, { required: [iban] }]` only constrain, if both names are declared beside it. */
function declaresMore(outcome: Node, names: ReadonlySet<string>): boolean {
  const { properties } = childrenOf(outcome);
  if (changesValue(outcome) || partsOf(outcome).length > properties.length) return true;
  if (outcome.rule?.choice?.union?.discriminator !== undefined) return true;
  return properties.some(
    ({ name, node }) => !names.has(name) || node.descends || [...inPlace([node])].some(changesValue),
  );
}

const changesValue = (node: Node): boolean =>
  isMarked(node) || node.codec !== undefined || node.isBigint || hasDateText(node);
