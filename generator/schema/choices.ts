/** Narrows the branches of `anyOf` and `oneOf` down to those that a value can match, by its kind and by a tag. */
import type { Discriminator, Json, Schema, SchemaObject } from "../load/document.js";
import { cached } from "./cached.js";
import { conjunctsOf, propertyOf, unionsOf } from "./conjuncts.js";
import type { SchemaContext } from "./context.js";
import { type Kind, KINDS, kindsOf, listedValues } from "./kinds.js";
import { type Marked, markedProperties } from "./visibility.js";

export type TagValue = string | number | boolean | null;

/** A property whose value tells the branches of an object apart. Branches are given by their index. */
export interface Tag {
  name: string;
  /** A declared discriminator decides. One that we found only rules out branches that would fail anyway. */
  isDeclared: boolean;
  cases: ReadonlyMap<TagValue, readonly number[]>;
  whenMissing: readonly number[];
  whenUnknown: readonly number[];
}

export interface Choice {
  keyword: "anyOf" | "oneOf";
  branches: readonly Schema[];
  byKind: Readonly<Record<Kind, readonly number[]>>;
  tag: Tag | undefined;
}

export function choicesOf(schema: SchemaObject, context: SchemaContext): readonly Choice[] {
  return schema.anyOf || schema.oneOf ? analyse(schema, context) : [];
}

const analyse = cached((schema, context): Choice[] =>
  (["anyOf", "oneOf"] as const).flatMap((keyword) => {
    const branches = schema[keyword];
    if (!branches) return [];
    const discriminator = keyword === "oneOf" || !schema.oneOf ? schema.discriminator : undefined;
    const kinds = branches.map((branch) => {
      const possible = kindsOf(branch, context);
      // Authors often leave `type: object` out of the branches of a discriminator.
      const isUntyped = KINDS.every((kind) => kind === "null" || possible.includes(kind));
      return discriminator && isUntyped
        ? possible.filter((kind) => kind === "object" || isNullable(branch, kind, context))
        : possible;
    });
    const indexes = [...branches.keys()];
    const entries = KINDS.map((kind) => [kind, indexes.filter((index) => kinds[index]!.includes(kind))]);
    const byKind = Object.fromEntries(entries) as Choice["byKind"];
    const tagged = discriminator
      ? declaredTag(discriminator, byKind.object)
      : foundTag(branches, byKind.object, context);
    const tag = tagged && {
      ...tagged,
      whenMissing:
        discriminator?.defaultBranch === undefined
          ? byKind.object.filter((index) => !demands(branches[index]!, tagged.name, context))
          : [discriminator.defaultBranch],
    };
    return [{ keyword, branches, byKind, tag }];
  }),
);

function isNullable(branch: Schema, kind: Kind, context: SchemaContext): boolean {
  return kind === "null" && conjunctsOf(branch, context).some(({ nullable }) => nullable);
}

function declaredTag(discriminator: Discriminator, objects: readonly number[]): Omit<Tag, "whenMissing"> {
  const { propertyName, defaultBranch } = discriminator;
  const cases = new Map<TagValue, number[]>();
  for (const { value, branch } of discriminator.cases) {
    cases.set(value, [...new Set([...(cases.get(value) ?? []), branch])]);
  }
  const chosen = new Set(discriminator.cases.map(({ branch }) => branch));
  const whenUnknown = defaultBranch === undefined ? objects.filter((index) => !chosen.has(index)) : [defaultBranch];
  return { name: propertyName, isDeclared: true, cases, whenUnknown };
}

/** The property that has listed values in every branch, and leaves the fewest branches for any one value. */
function foundTag(
  branches: readonly Schema[],
  objects: readonly number[],
  context: SchemaContext,
): Omit<Tag, "whenMissing"> | undefined {
  if (objects.length < 2) return undefined;
  let best: Omit<Tag, "whenMissing"> | undefined;
  let fewest = objects.length;
  for (const name of namesIn(branches[objects[0]!]!, context)) {
    const cases = new Map<TagValue, number[]>();
    const isListed = objects.every((index) => {
      const values = tagValues(branches[index]!, name, context);
      for (const value of new Set(values)) cases.set(value, [...(cases.get(value) ?? []), index]);
      return values !== undefined;
    });
    const most = [...cases.values()].reduce((count, indexes) => Math.max(count, indexes.length), 0);
    if (isListed && most > 0 && most < fewest)
      [best, fewest] = [{ name, isDeclared: false, cases, whenUnknown: [] }, most];
  }
  return best;
}

function namesIn(schema: Schema, context: SchemaContext): string[] {
  return conjunctsOf(schema, context).flatMap((conjunct) => [
    ...Object.keys(conjunct.properties ?? {}),
    ...namesIn(unionsOf(conjunct)[0]?.[0] ?? true, context),
  ]);
}

/** All values that the property can have in an object of this schema, where those are listed. */
function tagValues(schema: Schema, name: string, context: SchemaContext): TagValue[] | undefined {
  if (typeof schema === "boolean") return undefined;
  const known = knownTagValues(schema, context);
  if (!known.has(name)) {
    const limits = conjunctsOf(schema, context).flatMap((conjunct) => [
      scalarValues(propertyOf(conjunct, name) ?? true, context),
      ...unionsOf(conjunct).map((branches) => {
        const lists = branches.map((branch) => tagValues(branch, name, context));
        return lists.includes(undefined) ? undefined : [...new Set(lists.flatMap((values) => values!))];
      }),
    ]);
    known.set(name, common(limits));
  }
  return known.get(name);
}

const knownTagValues = cached(() => new Map<string, TagValue[] | undefined>());

function scalarValues(schema: Schema, context: SchemaContext): TagValue[] | undefined {
  const conjuncts = conjunctsOf(schema, context);
  const values = common(conjuncts.map(listedValues));
  if (!values?.every((value): value is TagValue => value === null || typeof value !== "object")) return undefined;
  return conjuncts.some(({ nullable }) => nullable) ? [...values, null] : values;
}

function common<Value extends Json>(lists: readonly (readonly Value[] | undefined)[]): Value[] | undefined {
  const [first, ...rest] = lists.filter((list) => list !== undefined);
  return first?.filter(
    (value) => (typeof value === "object" && value !== null) || rest.every((list) => list.includes(value)),
  );
}

/** Whether an object of this schema has the property, in a request and in a reply. */
export function demands(schema: Schema, name: string, context: SchemaContext): boolean {
  if (typeof schema === "boolean" || isMarked(markedProperties(schema, context), name)) return false;
  const known = knownDemands(schema, context);
  if (!known.has(name)) {
    const isDemanded = conjunctsOf(schema, context).some(
      (conjunct) =>
        conjunct.required?.includes(name) ||
        unionsOf(conjunct).some((branches) => branches.every((branch) => demands(branch, name, context))),
    );
    known.set(name, isDemanded);
  }
  return known.get(name)!;
}

const knownDemands = cached(() => new Map<string, boolean>());

function isMarked(marked: Marked, name: string): boolean {
  return marked.readOnly.has(name) || marked.writeOnly.has(name);
}

/** The branches to try for an object that lacks the tag. A mark on the schema `around` them excuses it in all. */
export function untaggedBranches({ byKind, tag }: Choice, around: Marked): readonly number[] {
  return tag && ((tag.whenMissing.length > 0 && tag.isDeclared) || !isMarked(around, tag.name))
    ? tag.whenMissing
    : byKind.object;
}
