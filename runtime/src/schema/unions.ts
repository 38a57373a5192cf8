/** `anyOf`, `oneOf` and `discriminator`. */
import { ownValue } from "../validation/json-types.js";
import { check, matches } from "./check.js";
import { choiceOf } from "./choices.js";
import { Failure, type Key, type Result } from "./failure.js";
import { add, fail, mismatch, UNLISTED } from "./faults.js";
import { ARRAY, BOOLEAN, kindOf, NOT_NULL, NUMBER, OBJECT, STRING, typesIn, withArticle } from "./kinds.js";
import { inPlace, type Node, nodeOf, type Outcome, type Rule, ruled } from "./node.js";
import { run } from "./run.js";
import { definitionOf, type Schema, type Tags } from "./schema.js";
import { describeValues, eitherOf } from "./wording.js";

export interface UnionOptions {
  /** The property that decides among the branches. It reaches the view even if it is `readOnly`. */
  readonly discriminator?: string;
  /** A property by which to rule out branches that would fail anyway. */
  readonly tag?: string;
}

/** Null never meets a union: one that admits it is `nullable`. */
export const anyOf = (branches: readonly Schema[], options: UnionOptions = {}): Schema =>
  ruled(() => unionRule(branches, options, false));

export const oneOf = (branches: readonly Schema[], options: UnionOptions = {}): Schema =>
  ruled(() => unionRule(branches, options, true));

interface Branch {
  readonly outcome: Outcome;
  readonly kinds: number;
  readonly tags: Tags | undefined;
}

const NONE: readonly Outcome[] = [];

function unionRule(schemas: readonly Schema[], { discriminator, tag }: UnionOptions, isExclusive: boolean): Rule {
  const branches = schemas.map((schema): Branch => {
    const node = nodeOf(schema);
    const kinds = node.kinds & NOT_NULL;
    const isUntyped = discriminator !== undefined && kinds === NOT_NULL;
    return { outcome: [node], kinds: isUntyped ? OBJECT : kinds, tags: definitionOf(schema).tags };
  });
  const among = (kind: number, takes: (tags: Tags) => boolean | undefined = () => true): Outcome[] =>
    branches.filter(({ kinds, tags }) => kinds & kind && (!tags || takes(tags))).map(({ outcome }) => outcome);
  const byKind = new Map([STRING, NUMBER, BOOLEAN, ARRAY, OBJECT].map((kind) => [kind, among(kind)]));
  const kinds = branches.reduce((all, branch) => all | branch.kinds, 0);
  const takesFiles = [...inPlace(among(STRING).flat())].some(({ definition }) => definition.binary);

  const name = discriminator ?? tag;
  const values = [...new Set(branches.flatMap(({ tags }) => tags?.values ?? []))];
  const byTag = new Map<unknown, Outcome[]>(
    values.map((value) => [value, among(OBJECT, (tags) => tags.values.includes(value))]),
  );
  byTag.set(
    undefined,
    among(OBJECT, (tags) => tags.missing),
  );
  const whenUnknown = among(OBJECT, (tags) => tags.unknown);
  const isInherited = name !== undefined && name in Object.prototype;
  const tagOf = (value: unknown): unknown =>
    isInherited ? ownValue(value as Record<string, unknown>, name) : (value as Record<string, unknown>)[name!];

  const candidates = (value: unknown): readonly Outcome[] => {
    const kind = takesFiles && value instanceof Blob ? STRING : kindOf(value);
    if (kind === OBJECT && name !== undefined) return byTag.get(tagOf(value)) ?? whenUnknown;
    return byKind.get(kind) ?? NONE;
  };
  const refuse = (value: unknown, mentionsNull: boolean): Failure => {
    if (run.wantsVerdict) return UNLISTED;
    if (kinds === 0) return fail("is not allowed");
    if (kindOf(value) & kinds & OBJECT) return add(undefined, name, mismatch(tagOf(value), describeValues(values)));
    return mismatch(value, eitherOf([...typesIn(kinds).map(withArticle), ...(mentionsNull ? ["null"] : [])]));
  };
  return {
    kinds,
    choice: {
      ...choiceOf(branches.map(({ outcome }) => outcome)),
      candidates,
      union: { discriminator, tag: name, refuse },
    },
    check(value, owner) {
      const left = candidates(value);
      if (left.length === 1) return check(left[0]![0]!, value);
      return left.length === 0 ? refuse(value, owner.mentionsNull) : checkAmong(left, value, isExclusive);
    },
  };
}

function checkAmong(branches: readonly Outcome[], value: unknown, isExclusive: boolean): Result {
  let count = 0;
  for (const [branch] of branches) {
    if (matches(branch!, value) && ++count === 1 && !isExclusive) break;
  }
  if (count === 1) return undefined;
  if (run.wantsVerdict) return UNLISTED;
  const rule = `must match ${isExclusive ? "exactly" : "at least"} one of ${branches.length} alternatives`;
  if (count > 1) return fail(`${rule}, but matches ${count}`);

  const { isForked } = run;
  run.isForked = true;
  // A format of the user's may give another verdict when it is asked again.
  const failures = branches.map(([branch]) => check(branch as Node, value) ?? new Failure(rule));
  run.isForked = isForked;
  return closest(failures, rule);
}

/** The faults of the branch that the client most likely meant, or else the first fault of each likely one. */
function closest(failures: readonly Failure[], rule: string): Failure {
  const countOf = ({ count }: Failure): number => Math.min(count, run.context.maxFaults);
  const depth = Math.max(...failures.map((failure) => failure.depth));
  const deepest = failures.filter((failure) => failure.depth === depth);
  const fewest = Math.min(...deepest.map(countOf));
  const likely = deepest.filter((failure) => countOf(failure) === fewest);
  if (likely.every((other) => startsAlike(likely[0]!, other))) return likely[0]!;

  const failure = new Failure().add(undefined, new Failure(rule));
  for (const branch of likely) {
    const hint = new Failure(" (in one alternative)");
    hint.parts.push([undefined, branch]);
    failure.add(undefined, hint);
  }
  return failure;
}

/** Whether the first fault of both has the same pointer and message. */
function startsAlike(one: Failure, other: Failure): boolean {
  if (one === other) return true;
  const [[key, inner], [otherKey, otherInner]] = [firstStep(one), firstStep(other)];
  if (key !== otherKey) return false;
  return key === undefined ? inner.message === otherInner.message : startsAlike(inner, otherInner);
}

/** The first key on the way to the first fault, and what lies under it; or no key, and that fault. */
function firstStep(failure: Failure): [Key, Failure] {
  if (failure.message !== undefined) return [undefined, failure];
  const step = failure.parts[0]!;
  return step[0] === undefined ? firstStep(step[1]) : step;
}
