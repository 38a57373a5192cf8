/** The statements that send a value to the branches of a union that it can match. */
import { type Code, code } from "../code/code.js";
import { literal } from "../code/escape.js";
import type { Branch, Form, Kind, Tag, Union } from "../schema/form.js";
import { KINDS } from "../schema/kinds.js";
import { reaching } from "../schema/members.js";
import type { Site } from "./site.js";
import { type Case, guarded, ifThen, isSame, or, switchOn } from "./statements.js";

/** What to return. It is asked only for what ends up in the code. */
export interface Outcomes {
  /** For a value of one of `kinds` that may match those branches, of which there is at least one. */
  branches(candidates: readonly Branch[], kinds: readonly Kind[]): Code;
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

const mayBeFile = reaching(
  ({ unions }: Form) => unions.flatMap(({ byKind }) => byKind.string.map(({ form }) => form)),
  (form) => form.string.isBinary,
);

/** `possible` are the kinds that the value can still have. No branch is for null, so it is a wrong kind. */
export function dispatch(union: Union, possible: readonly Kind[], site: Site, outcomes: Outcomes): Code[] {
  const { byKind } = union;
  const allowed = possible.filter((kind) => byKind[kind].length > 0);
  const groups = new Map<string, Kind[]>();
  for (const kind of allowed) {
    const key = kind === "object" && union.tag ? "tagged" : byKind[kind].map(({ index }) => index).join();
    groups.set(key, [...(groups.get(key) ?? []), kind]);
  }

  const allowsFiles = byKind.string.some(({ form }) => mayBeFile(form));
  const lines: Code[] = [];
  for (const [index, [key, kinds]] of [...groups].entries()) {
    const body =
      key === "tagged"
        ? byTag(union.tag!, site, outcomes)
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

function byTag(tag: Tag, site: Site, outcomes: Outcomes): Code {
  const resultOf = (branches: readonly Branch[]): Code =>
    branches.length === 0 ? outcomes.wrongTag(tag) : outcomes.branches(branches, ["object"]);
  const entries = [...tag.cases].map(([value, branches]) => ({ label: literal(value), result: resultOf(branches) }));
  entries.push({ label: code`undefined`, result: resultOf(tag.whenMissing) });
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
export function branchSite({ byKind, tag }: Union, branch: Branch, site: Site): Site {
  const tagValue = branch.tags.find((value) => tag!.cases.get(value)!.length === 1);
  if (tagValue !== undefined) return site.child(String(tagValue));
  const { kinds, title } = branch.form;
  const [kind] = kinds;
  if (kinds.length < KINDS.length - 1 && kind && byKind[kind].length === 1) return site.child(kind);
  return site.child(title && title.length <= 30 ? title : `Option${branch.index + 1}`);
}
