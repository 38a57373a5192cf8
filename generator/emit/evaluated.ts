/** The code that tells whether a property or an item has been evaluated. */
import { type Code, code, list } from "../code/code.js";
import { literal } from "../code/escape.js";
import type { Branch, Condition, Container, Evaluated, Form, Union } from "../schema/form.js";
import { branchSite } from "./dispatch.js";
import { keyTests } from "./keys.js";
import type { Site } from "./site.js";
import { and, eitherOf, or } from "./statements.js";

/** How a function looks at its value: a validator takes it as it is, an encoder as it will be sent. */
export interface Inspector {
  matches(form: Form, subject: Code, site: Site): Code;
  read(name: string, site: Site): Code;
}

export interface EvaluatedTests {
  /** Statements for before the loop. */
  setup: Code[];
  /** Operands of an `or` over the loop's `key`, or its `index` and `item`. */
  tests: Code[];
}

export function evaluatedTests(
  evaluated: Evaluated,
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
    if ("has" in when) {
      const inner = at.child(`with ${when.has}`);
      return [settled(code`${inspector.read(when.has, at)} !== undefined`, inner), inner];
    }
    if ("matches" in when) {
      const question = at.child("If");
      const holds = settled(inspector.matches(when.matches, at.frame.value, question), question);
      return when.holds ? [holds, at.child("Then")] : [code`!${holds}`, at.child("Else")];
    }
    const inner = branchSite(when.union, when.branch, at);
    return [settled(isChosen(when.union, when.branch, container, inspector, inner), inner), inner];
  };

  const testsOf = ({ names, patterns, prefixLength, contains, conditional }: Evaluated, at: Site): Code[] => [
    ...keyTests(names, patterns, at),
    ...(prefixLength > 0 ? [code`index < ${literal(prefixLength)}`] : []),
    ...contains.map((form) => inspector.matches(form, item, at.child("Contained"))),
    ...conditional.map(({ when, then }) => {
      const [test, inner] = conditionOf(when, at);
      return then.isAll ? test : code`(${and([test, eitherOf(testsOf(then, inner))])})`;
    }),
  ];

  return { tests: testsOf(evaluated, site), setup };
}

/** Whether a branch applies to a value that is valid as a whole. */
function isChosen({ tag }: Union, branch: Branch, container: Container, inspector: Inspector, site: Site): Code {
  const matches = (): Code => inspector.matches(branch.form, site.frame.value, site);
  if (!tag || container !== "object") return matches();

  const sure: Code[] = [];
  const likely: Code[] = [];
  const add = (branches: readonly Branch[], test: () => Code): void => {
    if (branches.includes(branch)) (branches.length === 1 ? sure : likely).push(test());
  };
  const read = (): Code => inspector.read(tag.name, site);
  for (const [value, branches] of tag.cases) add(branches, () => code`${read()} === ${literal(value)}`);
  add(tag.whenMissing, () => code`${read()} === undefined`);
  const known = list("[]", [...tag.cases.keys(), undefined].map(literal));
  add(tag.whenUnknown, () => code`!${site.helper("isAmong", read(), known)}`);
  if (likely.length > 0) sure.push(code`(${and([eitherOf(likely), matches()])})`);
  return sure.length === 0 ? code`false` : or(sure);
}
