/** Which types differ between a reply, a request as it is sent, and a request with its defaults. */
import type { Variant } from "../../schema/context.js";
import { BASIC, type NamedType, type PropertyType, type TypeNode } from "./node.js";

/** One step from a variant to the next, and what makes it visible. */
interface Step {
  changesFreeForm: boolean;
  changesProperty(property: PropertyType): boolean;
  changesNamed(node: NamedType): boolean;
  entersProperty(property: PropertyType): boolean;
  entersNamed(node: NamedType): boolean;
  /** The answer for each named type's target, and for each object. */
  known: WeakMap<TypeNode, boolean>;
}

/** What `readOnly` and `writeOnly` change. */
const MARKS: Step = {
  changesFreeForm: false,
  changesProperty: ({ readOnly, writeOnly, required, mayBeDropped = false }) =>
    readOnly || mayBeDropped || (writeOnly && required),
  changesNamed: ({ notInRequests, notInReplies }) =>
    notInRequests.length !== notInReplies.length || notInRequests.some((name) => !notInReplies.includes(name)),
  entersProperty: () => true,
  entersNamed: hasVariants,
  known: new WeakMap(),
};

/** A reply's free-form object takes any object, but a request's has `unknown` values, and omits no nulls. */
const REPLY_TO_INPUT: Step = {
  ...MARKS,
  changesFreeForm: true,
  changesProperty: (property) => property.omitsNull === true || MARKS.changesProperty(property),
  known: new WeakMap(),
};

const INPUT_TO_FILLED: Step = {
  changesFreeForm: false,
  changesProperty: (property) => property.isFilled && !property.required && !property.readOnly,
  changesNamed: () => false,
  entersProperty: ({ readOnly }) => !readOnly,
  entersNamed: (node) => node.fills && hasVariants(node),
  known: new WeakMap(),
};

/** What a schema's own marks, defaults and free-form objects change, whatever the schemas that it refers to say. */
const OWN_CHANGES: Step = {
  ...MARKS,
  changesFreeForm: true,
  changesProperty: (property) => MARKS.changesProperty(property) || INPUT_TO_FILLED.changesProperty(property),
  entersNamed: () => false,
  known: new WeakMap(),
};

/** Whether a named schema's module declares the variants that differ. If not, its one type stands for all. */
export function declaresVariants(target: TypeNode, hasAllVariants: boolean): boolean {
  return hasAllVariants || changes(target, OWN_CHANGES);
}

export function hasVariants({ target, hasAllVariants }: NamedType): boolean {
  return declaresVariants(target, hasAllVariants);
}

/** Whether the step changes what is written in place. If not, `targets` has gained the named types and objects that it reaches. */
function changesInPlace(node: TypeNode, step: Step, targets: Set<TypeNode>): boolean {
  const within = (inner: TypeNode | undefined): boolean => {
    // An object is settled on its own, as it may stand in many types.
    if (inner?.is === "object") targets.add(inner);
    return inner !== undefined && inner.is !== "object" && changesInPlace(inner, step, targets);
  };
  switch (node.is) {
    case "basic":
      return step.changesFreeForm && node === BASIC.record;
    case "literal":
    case "codec":
      return false;
    case "member":
      return within(node.type);
    case "named":
      if (step.entersNamed(node)) targets.add(node.target);
      return step.changesNamed(node);
    case "array":
      return node.prefix.some((item) => within(item())) || within(node.rest?.());
    case "object":
      return (
        node.properties.some((one) => step.changesProperty(one) || (step.entersProperty(one) && within(one.type()))) ||
        within(node.rest?.()) ||
        within(node.prefixed?.type())
      );
    default:
      return node.members.some(within);
  }
}

/** Settles every named type within reach at once, without recursion: references may run in circles, or for miles. */
function changes(start: TypeNode, step: Step): boolean {
  const { known } = step;
  if (known.has(start)) return known.get(start)!;
  const users = new Map<TypeNode, TypeNode[]>([[start, []]]);
  const changed = new Set<TypeNode>();
  for (const node of users.keys()) {
    const targets = new Set<TypeNode>();
    if (changesInPlace(node, step, targets)) {
      changed.add(node);
      continue;
    }
    for (const target of targets) {
      if (known.get(target)) changed.add(node);
      if (known.has(target)) continue;
      if (!users.has(target)) users.set(target, []);
      users.get(target)!.push(node);
    }
  }
  for (const node of changed) for (const user of users.get(node)!) changed.add(user);
  for (const node of users.keys()) known.set(node, changed.has(node));
  return changed.has(start);
}

/** The first of reply, input and filled that has the same type as `variant`. */
export function plainestVariant(node: TypeNode, variant: Variant): Variant {
  if (variant === "filled" && changes(node, INPUT_TO_FILLED)) return "filled";
  return variant !== "reply" && changes(node, REPLY_TO_INPUT) ? "input" : "reply";
}

export function isChangedByDefaults(property: PropertyType): boolean {
  if (!INPUT_TO_FILLED.entersProperty(property)) return false;
  return INPUT_TO_FILLED.changesProperty(property) || changes(property.type(), INPUT_TO_FILLED);
}

export function isChangedInRequests(property: PropertyType): boolean {
  return changes(property.type(), REPLY_TO_INPUT);
}

/** If not, a request's type is one that fits the reply's. */
export function hasMarks(node: TypeNode): boolean {
  return changes(node, MARKS);
}
