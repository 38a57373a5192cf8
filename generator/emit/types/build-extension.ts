/** An object that extends named schemas keeps their names, and writes out only what it adds or changes. */
import type { SchemaObject } from "../../load/document.js";
import type { Form, Property, Reference } from "../../schema/form.js";
import { alternativesOf } from "../../schema/members.js";
import {
  conditionalProperties,
  declaresProperties,
  formOfValue,
  othersOf,
  positionOfProperties,
  propertyType,
} from "./build-object.js";
import type { Around, Position } from "./build-type.js";
import { areSameKinds, expanded, isObjectOnly, isUntyped, meansNull, namedType } from "./build-type.js";
import { typeOf, valueKindsOf } from "./build-type.js";
import { conditionTypes, unionType } from "./build-union.js";
import {
  admitsNull,
  BASIC,
  intersection,
  isShort,
  lazy,
  type NamedType,
  type PropertyType,
  type TypeNode,
} from "./node.js";

interface Base {
  form: Form;
  type: NamedType;
  /** Whether its type is one object, which an interface can extend. */
  isPlain: boolean;
  notInRequests: Set<string>;
  notInReplies: Set<string>;
}

/** A base's declaration of a property. */
interface Inherited {
  base: Base;
  property: Property;
  form: Form;
}

const SHAPING: readonly (keyof SchemaObject)[] = [
  ...(["properties", "required", "additionalProperties", "patternProperties", "unevaluatedProperties"] as const),
  ...(["items", "prefixItems", "unevaluatedItems", "anyOf", "oneOf", "if", "dependentSchemas"] as const),
];

/** Whether a form that includes `part` has the same type, apart from null. */
export function hasTypeOf(form: Form, part: Form): boolean {
  const isSilent = (source: SchemaObject): boolean => SHAPING.every((keyword) => source[keyword] === undefined);
  return (
    form === part ||
    (areSameKinds(valueKindsOf(form), valueKindsOf(part)) &&
      isRepresentedAlike(form, part) &&
      form.values?.length === part.values?.length &&
      form.sources.every((source) => part.sources.includes(source) || isSilent(source)))
  );
}

function isRepresentedAlike(form: Form, part: Form): boolean {
  return form.representation === part.representation && form.codec === part.codec;
}

/** Undefined where the bases' names cannot be kept, such as beside an index signature that all properties must fit. */
export function extensionType(form: Form, position: Position, around: Around | undefined): TypeNode | undefined {
  if (form.bases.length === 0 || form.values || Array.isArray(othersOf(form))) return undefined;
  const telling = form.bases.filter(({ target }) => !isUntyped(target));
  if (!telling.every(({ target }) => isObjectOnly(valueKindsOf(target)))) return undefined;
  const all = telling.map((reference) => baseOf(reference, form, position));
  const bases = all.filter(({ type }) => type.target !== BASIC.record);
  if (all.length === 0) return undefined;

  const { own } = form;
  const inside = positionOfProperties(position);
  const properties = [
    ...[...form.object.properties.values()].flatMap((each) => restated(each, form, bases, inside, around) ?? []),
    ...conditionalProperties(own, form, around),
  ];
  // A base without properties is a record on its own. Beside declared ones it stays open only if it says so.
  const keepsRecord = bases.length < all.length && (othersOf(form) !== "unsaid" || !declaresProperties(form));
  const isOpen = othersOf(own) === "free" || keepsRecord;
  const rest = isOpen ? () => BASIC.unknown : undefined;
  const choices = [
    ...own.unions.map((each) => unionType(each, form, ["object"], position, around)),
    ...conditionTypes(own, form, position, around),
  ];
  const type = intersection([
    ...bases.map((base) => ({
      ...base.type,
      notInRequests: [...base.notInRequests],
      notInReplies: [...base.notInReplies],
    })),
    properties.length > 0 || isOpen ? { is: "object", properties, rest } : BASIC.object,
    ...choices,
  ]);
  const isInterface = choices.length === 0 && bases.every(({ isPlain }) => isPlain);
  return type.is === "intersection" ? { ...type, isInterface } : type;
}

function baseOf(reference: Reference, whole: Form, position: Position): Base {
  const { target } = reference;
  const type = namedType(reference, position, false);
  const added = (mark: "readOnly" | "writeOnly"): string[] =>
    [...whole.object[mark]].filter((name) => !target.object[mark].has(name));
  const isExcused = (name: string, mark: "readOnly" | "writeOnly"): boolean => reference.form.object[mark].has(name);
  const hasClosedIndex = target.object.isClosed && target.object.properties.size === 0;
  const hasChoice = alternativesOf(target).length > 0 || !target.fillsDefaults || target.values !== undefined;
  return {
    form: target,
    type,
    isPlain:
      !hasChoice && !hasClosedIndex && !Array.isArray(othersOf(target)) && target.object.patternProperties.length === 0,
    notInRequests: new Set(
      added("readOnly").filter((name) => target.object.properties.has(name) || isExcused(name, "readOnly")),
    ),
    notInReplies: new Set(added("writeOnly").filter((name) => isExcused(name, "writeOnly"))),
  };
}

/** Undefined where the bases have the property as it must be. Takes it out of each base that it would not narrow. */
function restated(
  property: Property,
  whole: Form,
  bases: readonly Base[],
  position: Position,
  around: Around | undefined,
): PropertyType | undefined {
  const { name } = property;
  const inherited = bases.flatMap((base): Inherited[] => {
    const found = base.form.object.properties.get(name);
    return found ? [{ base, property: found, form: formOfValue(found, position.context) }] : [];
  });
  if (inherited.length === 0) return propertyType(property, whole, position, around);

  const form = formOfValue(property, position.context);
  const isDeclaredHere = Boolean(whole.own.object.properties.get(name)?.declaredIn.length);
  const isAsInherited = (each: Inherited): boolean =>
    each.form === form &&
    each.property.required === property.required &&
    each.property.readOnly === property.readOnly &&
    each.property.writeOnly === property.writeOnly;
  if (!isDeclaredHere && inherited.every(isAsInherited)) return undefined;

  for (const each of inherited) {
    const { base } = each;
    const isReplaced = !narrows(form, each.form) && !isInBranches(name, base.form);
    const losesDefault = each.property.default !== undefined && property.default === undefined;
    if (isReplaced) base.notInReplies.add(name);
    if (isReplaced || losesDefault) base.notInRequests.add(name);
  }
  const merged = propertyType(property, whole, expanded(position), around);
  const alike = inherited.findLast((each) => each.base.isPlain && isSameType(form, each.form) && !isUntyped(form));
  if (!alike) return merged;
  const type = lazy((): TypeNode => {
    const same = typeOf(alike.form, position);
    const withoutNull = position.omitsNulls && !alike.property.required && !admitsNull(same);
    return isShort(same) ? same : { is: "member", of: alike.base.type, name, type: same, withoutNull };
  });
  return { ...merged, type };
}

const isSameType = (form: Form, part: Form): boolean => hasTypeOf(form, part) && meansNull(form) === meansNull(part);

/** Whether the compiler is sure to take the type of `form` for a kind of that of `part`, which it includes. */
function narrows(form: Form, part: Form): boolean {
  if (isUntyped(part) || isSameType(form, part)) return true;
  const kinds = valueKindsOf(form);
  const isScalar = kinds.every((kind) => kind !== "object" && kind !== "array" && valueKindsOf(part).includes(kind));
  const isListed = ({ unions, values }: Form): boolean => unions.length === 0 || values !== undefined;
  return (
    isScalar &&
    isListed(form) &&
    isListed(part) &&
    isRepresentedAlike(form, part) &&
    (meansNull(part) || !meansNull(form))
  );
}

/** The merged property lacks what a base's branches say of it, so there the base's must stay. */
function isInBranches(name: string, form: Form): boolean {
  const mentions = (branch: Form): boolean => branch.object.properties.has(name) || isInBranches(name, branch);
  return !form.fillsDefaults || alternativesOf(form).some(mentions);
}
