/** The keywords about arrays. */
import { block, type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Schema, SchemaObject } from "../../load/document.js";
import { INDEX, ITEM } from "../emit/keys.js";
import type { Site } from "../emit/site.js";
import { ifThen, or } from "../../emit/statements.js";
import { matchesCall } from "../validator.js";
import { addFault, counted, FAULTS, HERE, pointerOf } from "./check.js";
import { loopedStatements, memberStatements } from "./member.js";

export function arrayStatements(schema: SchemaObject, site: Site): Code[] {
  const { prefixItems = [], items = true } = schema;
  return [
    ...countStatements(() => code`${site.frame.value}.length`, schema.minItems, schema.maxItems, "", site),
    ...prefixItems.flatMap((item, index) => tupleStatements(item, index, site)),
    ...eachItem(items, prefixItems.length, () => [], site.child("Item")),
    ...containsStatements(schema, site),
    ...(schema.uniqueItems ? uniqueStatements(site) : []),
  ];
}

/** Checks each item from `start` on against `schema`, but for those that pass one of the tests that `skips` gives. */
export function eachItem(schema: Schema, start: number, skips: () => Code[], site: Site): Code[] {
  const body = loopedStatements(schema, code`value[index]`, INDEX, site);
  if (body.length === 0) return [];
  const tests = skips();
  const goesOn = code`index < ${site.frame.value}.length && !${site.helper("isFull", FAULTS, site.frame.context)}`;
  const statements = tests.length === 0 ? body : [ifThen(or(tests), code`continue;`), ...body];
  return [code`for (let index = ${literal(start)}; ${goesOn}; index++) ${block(statements)}`];
}

function countStatements(
  count: () => Code,
  least: number | undefined,
  most: number | undefined,
  which: string,
  site: Site,
): Code[] {
  const bound = (operator: Code, limit: number, words: string): Code =>
    ifThen(
      code`${count()} ${operator} ${literal(limit)}`,
      addFault(HERE, `must have ${words} ${counted(limit, `${which}item`)}`, site),
    );
  return [
    ...(least ? [bound(code`<`, least, "at least")] : []),
    ...(most === undefined ? [] : [bound(code`>`, most, "at most")]),
  ];
}

function tupleStatements(schema: Schema, index: number, site: Site): Code[] {
  const subject = site.frame.local(`item${index}`);
  const member = { subject, pointer: () => pointerOf(index), presence: "optional" } as const;
  const statements = memberStatements(schema, member, site.child(`Item${index}`));
  return statements.length === 0
    ? []
    : [code`const ${subject} = ${site.frame.value}[${literal(index)}];`, ...statements];
}

function containsStatements({ contains, minContains = 1, maxContains }: SchemaObject, site: Site): Code[] {
  if (contains === undefined || (minContains === 0 && maxContains === undefined)) return [];
  const isContained = matchesCall(contains, ITEM, site.child("Contained"));
  return [
    code`let count = 0;`,
    code`for (const item of ${site.frame.value}) ${block([ifThen(isContained, code`count++;`)])}`,
    ...countStatements(() => code`count`, minContains, maxContains, "matching ", site),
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
