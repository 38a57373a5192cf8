/** The code that tells whether a property or an item has been evaluated. */
import { type Code, code, list } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Schema } from "../../load/document.js";
import { type Choice, untaggedBranches } from "../choices.js";
import type { Condition, Container, Evaluation } from "../evaluation.js";
import { branchSite } from "./dispatch.js";
import { keyTests } from "./keys.js";
import type { Site } from "./site.js";
import { and, eitherOf, or } from "../../emit/statements.js";

/** How a function looks at its value: a validator takes it as it is, a sender as it will be sent. */
export interface Inspector {
  matches(schema: Schema, subject: Code, site: Site): Code;
  read(name: string, site: Site): Code;
}

export interface EvaluatedTests {
  /** Statements for before the loop. */
  setup: Code[];
  /** Operands of an `or` over the loop's `key`, or its `index` and `item`. */
  tests: Code[];
}

export function evaluatedTests(
  evaluation: Evaluation,
  container: Container,
  item: Code,
  inspector: Inspector,
  site: Site,
): EvaluatedTests {
  const setup: Code[] = [];
  const variables = new Map<string, Code>();
  const settled = (test: Code, at: Site): Code => {
    if (!variables.has(test.toString())) {
      const variable = site.frame.local(`is${at.name.slice(site.name.length)}`);
      variables.set(test.toString(), variable);
      setup.push(code`const ${variable} = ${test};`);
    }
    return variables.get(test.toString())!;
  };

  const conditionOf = (when: Condition, at: Site): [test: Code, site: Site] => {
    if ("present" in when) {
      const inner = at.beside(`with ${when.present}`);
      return [settled(code`${inspector.read(when.present, at)} !== undefined`, inner), inner];
    }
    if ("if" in when) {
      const question = at.question("If");
      const holds = settled(inspector.matches(when.if, at.frame.value, question), question);
      return when.holds ? [holds, at.beside("Then")] : [code`!${holds}`, at.beside("Else")];
    }
    const inner = branchSite(when.choice, when.index, at);
    return [settled(isChosen(when.choice, when.index, container, inspector, inner), inner), inner];
  };

  const testsOf = ({ names, patterns, prefixLength, contains, conditional }: Evaluation, at: Site): Code[] => [
    ...keyTests(names, patterns, at),
    ...(prefixLength > 0 ? [code`index < ${literal(prefixLength)}`] : []),
    ...contains.map((schema) => inspector.matches(schema, item, at.child("Contained"))),
    ...conditional.map(({ when, owner, then }) => {
      const [test, inner] = conditionOf(when, at.within(owner));
      return then.isAll ? test : code`(${and([test, eitherOf(testsOf(then, inner))])})`;
    }),
  ];

  return { tests: testsOf(evaluation, site), setup };
}

/** Whether a branch applies to a value that is valid as a whole. */
function isChosen(choice: Choice, index: number, container: Container, inspector: Inspector, site: Site): Code {
  const matches = (): Code => inspector.matches(choice.branches[index]!, site.frame.value, site);
  const { tag } = choice;
  if (!tag || container !== "object") return matches();

  const sure: Code[] = [];
  const likely: Code[] = [];
  const add = (indexes: readonly number[], test: () => Code): void => {
    if (indexes.includes(index)) (indexes.length === 1 ? sure : likely).push(test());
  };
  const read = (): Code => inspector.read(tag.name, site);
  for (const [value, indexes] of tag.cases) add(indexes, () => code`${read()} === ${literal(value)}`);
  add(untaggedBranches(choice, site.around.marked), () => code`${read()} === undefined`);
  const known = list("[]", [...tag.cases.keys(), undefined].map(literal));
  add(tag.whenUnknown, () => code`!${site.helper("isAmong", read(), known)}`);
  if (likely.length > 0) sure.push(code`(${and([eitherOf(likely), matches()])})`);
  return sure.length === 0 ? code`false` : or(sure);
}
