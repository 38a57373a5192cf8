/** Which values of a discriminator choose the branches that its mapping leaves out. */
import type { Schema } from "../../load/document.js";
import type { TagRange, TagValue } from "./tag-values.js";

export interface TaggedBranch {
  schema: Schema;
  /** The definition that its author means by it. */
  id: string | undefined;
  /** The name in its reference and, if that is an alias, the name of what it stands for. */
  names: readonly string[];
  ancestors: readonly string[];
  range: TagRange;
  /** The values that the mappings of its hierarchy give it, or else its `x-discriminator-value`. */
  inherited: readonly TagValue[];
  /** If it is itself a union by the same property, the values of its branches. */
  nested: readonly TagValue[] | undefined;
  tags: TagValue[];
}

const isAncestor = ({ id }: TaggedBranch, of: TaggedBranch): boolean => id !== undefined && of.ancestors.includes(id);

const allows = ({ range }: TaggedBranch, tag: TagValue): boolean => range.values?.includes(tag) ?? true;

/** Adds to the `tags` of each. `root` is the parent that has the discriminator, where it is a branch itself. */
export function addImplicitTags(branches: readonly TaggedBranch[], root: TaggedBranch | undefined): void {
  const taken = new Set<TagValue>();
  /** The steps are in order of precedence: a value that one has given to a branch is not free in the next. */
  const step = (tagsOf: (branch: TaggedBranch) => readonly TagValue[]): void => {
    for (const { tags } of branches) for (const tag of tags) taken.add(tag);
    const found = branches.map((branch) => tagsOf(branch).filter((tag) => !taken.has(tag) && allows(branch, tag)));
    branches.forEach(({ tags }, index) => tags.push(...new Set(found[index])));
  };

  // Two names for one definition have only those names to tell them apart.
  const isAlone = (branch: TaggedBranch): boolean =>
    !branches.some((other) => other !== branch && other.id === branch.id);
  // A value that chooses a child in the middle of a hierarchy also does at its root.
  step((one) => (one.inherited.length > 0 && (root || one.tags.length === 0) && isAlone(one) ? one.inherited : []));
  step((one) => (one.tags.length > 0 || one.nested ? [] : one.names.slice(0, isAlone(one) ? 2 : 1)));

  const listers = new Map<TagValue, TaggedBranch[]>();
  for (const branch of branches.filter(({ nested }) => !nested)) {
    for (const tag of branch.range.values ?? []) if (!listers.get(tag)?.push(branch)) listers.set(tag, [branch]);
  }
  const owners = new Map([...listers].map(([tag, among]) => [tag, ownersAmong(among, root)]));
  step((branch) => branch.range.values?.filter((tag) => owners.get(tag)?.includes(branch)) ?? []);

  const choices = branches.filter(({ nested }) => nested);
  const isNearest = (branch: TaggedBranch, tag: TagValue): boolean =>
    !choices.some((other) => isAncestor(branch, other) && other.nested!.includes(tag));
  step((branch) => branch.nested?.filter((tag) => isNearest(branch, tag)) ?? []);
}

/**
 * Children inherit their parent's `enum`, so several branches may list one value. It belongs to the lowest one that
 * made the list shorter. If that leaves more than one, they clash.
 */
function ownersAmong(listers: readonly TaggedBranch[], root: TaggedBranch | undefined): readonly TaggedBranch[] {
  if (listers.length === 1) return listers;
  const size = ({ range }: TaggedBranch): number => range.values!.length;
  const narrowing = listers.filter((one) => !listers.some((up) => isAncestor(up, one) && size(up) === size(one)));
  const lowest = narrowing.filter((one) => !narrowing.some((down) => isAncestor(one, down)));
  const withoutTags = (branches: readonly TaggedBranch[]): TaggedBranch[] =>
    branches.filter((branch) => branch !== root && branch.tags.length === 0);
  if (lowest.length > 1) return withoutTags(lowest);
  // What is left of the root's list goes to the one child that has no value yet.
  return lowest[0] === root && withoutTags(listers).length === 1 ? withoutTags(listers) : lowest;
}
