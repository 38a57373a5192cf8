/** The keywords about arrays. */
import { block, type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { ArrayForm, Form } from "../../schema/form.js";
import { INDEX, ITEM } from "../keys.js";
import type { Site } from "../site.js";
import { ifThen, or } from "../statements.js";
import { matchesCall } from "./validator.js";
import { addFault, counted, FAULTS, HERE, pointerOf } from "./check.js";
import { loopedStatements, memberStatements } from "./member.js";

export function arrayStatements(array: ArrayForm, site: Site): Code[] {
  const { prefixItems, items } = array;
  return [
    ...countStatements(() => code`${site.frame.value}.length`, array.minItems, array.maxItems, "", site),
    ...prefixItems.flatMap((item, index) => tupleStatements(item, index, site)),
    ...(items ? eachItem(items, prefixItems.length, () => [], site.child("Item")) : []),
    ...array.contains.flatMap((contains) => containsStatements(contains, site)),
    ...(array.uniqueItems ? uniqueStatements(site) : []),
  ];
}

/** Checks each item from `start` on against `form`, but for those that pass one of the tests that `skips` gives. */
export function eachItem(form: Form, start: number, skips: () => Code[], site: Site): Code[] {
  const body = loopedStatements(form, code`value[index]`, INDEX, site);
  if (body.length === 0) return [];
  const tests = skips();
  const goesOn = code`index < ${site.frame.value}.length && !${site.helper("isFull", FAULTS, site.frame.context)}`;
  const statements = tests.length === 0 ? body : [ifThen(or(tests), code`continue;`), ...body];
  return [code`for (let index = ${literal(start)}; ${goesOn}; index++) ${block(statements)}`];
}

function countStatements(count: () => Code, least: number, most: number, which: string, site: Site): Code[] {
  const bound = (operator: Code, limit: number, words: string): Code =>
    ifThen(
      code`${count()} ${operator} ${literal(limit)}`,
      addFault(HERE, `must have ${words} ${counted(limit, `${which}item`)}`, site),
    );
  return [
    ...(least ? [bound(code`<`, least, "at least")] : []),
    ...(most === Infinity ? [] : [bound(code`>`, most, "at most")]),
  ];
}

function tupleStatements(form: Form, index: number, site: Site): Code[] {
  const subject = site.frame.local(`item${index}`);
  const member = { subject, pointer: () => pointerOf(index), presence: "optional" } as const;
  const statements = memberStatements(form, member, site.child(`Item${index}`));
  return statements.length === 0
    ? []
    : [code`const ${subject} = ${site.frame.value}[${literal(index)}];`, ...statements];
}

function containsStatements({ form, min, max }: ArrayForm["contains"][number], site: Site): Code[] {
  if (min === 0 && max === Infinity) return [];
  const isContained = matchesCall(form, ITEM, site.child("Contained"));
  const count = site.frame.local("matchCount");
  return [
    code`let ${count} = 0;`,
    code`for (const item of ${site.frame.value}) ${block([ifThen(isContained, code`${count}++;`)])}`,
    ...countStatements(() => count, min, max, "matching ", site),
  ];
}

function uniqueStatements(site: Site): Code[] {
  return [
    code`const repeat = ${site.helper("indexOfRepeat", site.frame.value)};`,
    ifThen(
      code`repeat >= 0`,
      addFault(site.helper("pointerTo", code`repeat`), "must not repeat an earlier item", site),
    ),
  ];
}
