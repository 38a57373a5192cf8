/** The statements that send a value to the branches of a union that it can match. */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Schema } from "../../load/document.js";
import { isBinary } from "../binary.js";
import { type Choice, type Tag, untaggedBranches } from "../choices.js";
import { conjunctsOf, unionsOf } from "../conjuncts.js";
import type { SchemaContext } from "../context.js";
import { type Kind, KINDS, kindsOf } from "../kinds.js";
import type { Site } from "./site.js";
import { type Case, guarded, ifThen, isSame, or, switchOn } from "../../emit/statements.js";

/** What to return. It is asked only for what ends up in the code. */
export interface Outcomes {
  /** For a value of one of `kinds` that may match those branches, of which there is at least one. */
  branches(indexes: readonly number[], kinds: readonly Kind[]): Code;
  wrongKind(allowed: readonly Kind[]): Code;
  wrongTag(tag: Tag): Code;
}

export function isOfKind(kind: Kind, subject: Code, site: Site, allowsFiles: boolean = false): Code {
  if (kind === "null") return code`${subject} === null`;
  if (kind === "object") return site.helper("isObject", subject);
  if (kind === "array") return site.helper("isArray", subject);
  if (kind === "string" && allowsFiles) return site.helper("isBinary", subject);
  if (kind === "number" && site.context.int64 === "bigint") return site.helper("isNumeric", subject);
  return code`typeof ${subject} === ${literal(kind)}`;
}

/** `possible` are the kinds that the value can still have. `needsTag` is set where it is required in any case. */
export function dispatch(
  choice: Choice,
  possible: readonly Kind[],
  needsTag: boolean,
  site: Site,
  outcomes: Outcomes,
): Code[] {
  const { byKind, tag } = choice;
  const allowed = possible.filter((kind) => byKind[kind].length > 0);
  const isTagged = tag !== undefined && allowed.includes("object");
  const groups = new Map<string, Kind[]>();
  for (const kind of allowed) {
    const key = isTagged && kind === "object" ? "tagged" : byKind[kind].join();
    groups.set(key, [...(groups.get(key) ?? []), kind]);
  }

  const allowsFiles = site.around.isBinary || choice.branches.some((branch) => mayBeFile(branch, site.context));
  const lines: Code[] = [];
  for (const [index, [key, kinds]] of [...groups].entries()) {
    const body =
      key === "tagged"
        ? byTag(choice, needsTag, site, outcomes)
        : code`return ${outcomes.branches(byKind[kinds[0]!], kinds)};`;
    const isRest = index === groups.size - 1 && allowed.length === possible.length;
    // Only a guard lets the compiler read the tag.
    if (isRest && (key !== "tagged" || possible.length === 1)) return [...lines, body];
    const tests = kinds.map((kind) => isOfKind(kind, site.frame.value, site, allowsFiles));
    if (key === "tagged" && index === groups.size - 1) {
      return [...lines, ifThen(code`!${tests[0]!}`, code`return ${outcomes.wrongKind(allowed)};`), body];
    }
    lines.push(...guarded([or(tests)], [body]));
  }
  return [...lines, code`return ${outcomes.wrongKind(allowed)};`];
}

function mayBeFile(schema: Schema, context: SchemaContext): boolean {
  const branches = conjunctsOf(schema, context).flatMap(unionsOf).flat();
  return (
    isBinary(schema, context) ||
    branches.some((branch) => kindsOf(branch, context).includes("string") && mayBeFile(branch, context))
  );
}

function byTag(choice: Choice, needsTag: boolean, site: Site, outcomes: Outcomes): Code {
  const tag = choice.tag!;
  const resultOf = (indexes: readonly number[]): Code =>
    indexes.length === 0 ? outcomes.wrongTag(tag) : outcomes.branches(indexes, ["object"]);
  const entries = [...tag.cases].map(([value, indexes]) => ({ label: literal(value), result: resultOf(indexes) }));
  entries.push({
    label: code`undefined`,
    result: resultOf(needsTag ? [] : untaggedBranches(choice, site.around.marked)),
  });
  const otherwise = resultOf(tag.whenUnknown);

  const cases = new Map<string, Case>();
  for (const { label, result } of entries) {
    if (isSame(result, otherwise)) continue;
    cases.set(result.toString(), { labels: [...(cases.get(result.toString())?.labels ?? []), label], result });
  }
  if (cases.size === 0) return code`return ${otherwise};`;
  return switchOn(site.read(tag.name), [...cases.values(), { labels: [], result: otherwise }]);
}

/** The site of a branch, named after what tells it from the others. */
export function branchSite({ branches, tag }: Choice, index: number, site: Site): Site {
  const branch = branches[index]!;
  const kinds = kindsOf(branch, site.context).filter((kind) => kind !== "null");
  const isAlone = (kind: Kind): boolean =>
    branches.filter((other) => kindsOf(other, site.context).includes(kind)).length === 1;
  const tagValue = [...(tag?.cases ?? [])].find(([, indexes]) => indexes.length === 1 && indexes[0] === index)?.[0];
  if (tagValue !== undefined) return site.beside(String(tagValue));
  if (kinds.length < KINDS.length - 1 && kinds[0] && isAlone(kinds[0])) return site.beside(kinds[0]);
  const title = typeof branch === "object" ? branch.title : undefined;
  return site.beside(title && title.length <= 30 ? title : `Option${index + 1}`);
}
