/** What a schema or anything below it has. A module does not say so, which keeps an edit where it was made. */
import { ARRAY, OBJECT } from "./kinds.js";
import { childrenOf, formatsOf, nameOf, type Node, partsOf } from "./node.js";

export const WRITE_ONLY = 1;
export const READ_ONLY = 2;
export const DEFAULT = 4;
export const CODEC = 8;
export const BIGINT = 16;
/** Forbids some property. */
export const CLOSED = 32;
/** A string for which a `Date` is not written as `toJSON` would. */
export const DATE_TEXT = 64;
/** A valid value may have a property that is not declared. */
export const OPEN = 128;

export function traitsOf(root: Node): number {
  if (root.traits !== undefined) return root.traits;
  // Schemas lead to each other in circles, so traits flow from each node to its parents until nothing changes.
  const parents = new Map<Node, Node[]>([[root, []]]);
  for (const node of parents.keys()) {
    if (node.traits !== undefined) continue;
    node.traits = ownTraits(node);
    for (const inner of [...node.allOf, ...(node.rule?.choice?.outcomes.flat() ?? []), ...partsOf(node)]) {
      if (!parents.get(inner)?.push(node)) parents.set(inner, [node]);
    }
  }
  const pending = [...parents.keys()];
  for (let node: Node | undefined; (node = pending.pop());) {
    for (const parent of parents.get(node)!) {
      if (node.traits! & ~parent.traits!) pending.push(parent);
      parent.traits! |= node.traits!;
    }
  }
  return root.traits!;
}

function ownTraits(node: Node): number {
  const { properties, additional } = childrenOf(node);
  return (
    (node.writeOnly ? WRITE_ONLY : 0) |
    (node.readOnly ? READ_ONLY : 0) |
    (properties.some((property) => property.default !== undefined) ? DEFAULT : 0) |
    (node.codec ? CODEC : 0) |
    (node.isBigint ? BIGINT : 0) |
    ((additional ?? node.rule?.rest?.node())?.kinds === 0 ? CLOSED : 0) |
    (hasDateText(node) ? DATE_TEXT : 0) |
    (node.kinds & OBJECT && (additional?.kinds !== 0 || node.kinds & ARRAY) ? OPEN : 0)
  );
}

export function hasDateText({ definition }: Node): boolean {
  const formats = formatsOf(definition).map(nameOf);
  const isLimited = (definition.maxLength ?? definition.pattern) !== undefined;
  return formats.includes("date") || (isLimited && formats.includes("date-time"));
}
