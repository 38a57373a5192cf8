/** The properties and the index signature of an object's type. */
import type { SchemaContext } from "../../schema/context.js";
import type { Form, Property } from "../../schema/form.js";
import { alternativesOf } from "../../schema/members.js";
import { formOf, mergeForms } from "../../schema/normal-form.js";
import {
  type Around,
  expanded,
  isUntyped,
  lazyTypeOf,
  meansNull,
  type Position,
  typeOf,
  valueKindsOf,
} from "./build-type.js";
import { levelOfProperties } from "./files.js";
import { BASIC, intersection, isShort, lazy, type LazyType, type PropertyType, type TypeNode, union } from "./node.js";

/** What other names hold: nothing is said, they are refused, they are free, or they meet one of these forms. */
export type Others = "unsaid" | "refused" | "free" | Form[];

/** `.*`, `^(.+)$` and the like. */
const MATCHES_ALL = /^\^?$|^\^?(?:\((?:\?:)?)?(?:\.|\[\\s\\S\])[*+]\)?\$?$/;
const PLAIN_PREFIX = /^\^([\w-]+)(?:\.\*\$?)?$/;

const unknown: LazyType = () => BASIC.unknown;

export function othersOf({ object, remainder }: Form): Others {
  const { patternProperties, additionalProperties, isClosed } = object;
  const dependsOnValue = remainder.unevaluated.some(({ container }) => container === "object");
  if (patternProperties.length === 0 && !additionalProperties) {
    return isClosed ? "refused" : dependsOnValue ? "free" : "unsaid";
  }
  const coversAll = patternProperties.some(({ pattern }) => MATCHES_ALL.test(pattern));
  if (!coversAll && !additionalProperties) return "free";
  const forms = [...patternProperties.map(({ form }) => form), ...(coversAll ? [] : [additionalProperties!])];
  const possible = forms.filter(({ kinds }) => kinds.length > 0);
  return possible.length === 0 ? "refused" : possible.some(isUntyped) ? "free" : possible;
}

export const positionOfProperties = (position: Position): Position =>
  position.files ? { ...position, files: levelOfProperties(position.files) } : position;

export const declaresProperties = ({ object }: Form): boolean =>
  [...object.properties.values()].some(({ declaredIn }) => declaredIn.length > 0);

export function objectType(form: Form, outer: Position, around: Around | undefined): TypeNode {
  const position = positionOfProperties(outer);
  const properties = [
    ...Array.from(form.object.properties.values(), (property) => propertyType(property, form, position, around)),
    ...conditionalProperties(form, form, around),
  ];
  const others = othersOf(form);
  if (Array.isArray(others)) {
    return { is: "object", properties, rest: lazy(() => union(others.map((other) => typeOf(other, position)))) };
  }

  const isAlone = form.unions.length === 0 && !around?.forms.some(declaresProperties);
  const prefixed = isAlone && others === "free" ? prefixedOf(form, properties, position) : undefined;
  if (prefixed) return { is: "object", properties, rest: unknown, prefixed };
  if (properties.length === 0) {
    if (!isAlone) return BASIC.object;
    return others === "refused" ? { is: "object", properties, rest: () => BASIC.never } : BASIC.record;
  }
  // An object that only lists what it requires is still free-form.
  if (isAlone && others !== "refused" && !declaresProperties(form)) {
    return intersection([{ is: "object", properties, rest: undefined }, BASIC.record]);
  }
  return { is: "object", properties, rest: others === "free" ? unknown : undefined };
}

/** TypeScript can say what `^x-` does. */
function prefixedOf(
  { object }: Form,
  properties: readonly PropertyType[],
  position: Position,
): { prefix: string; type: LazyType } | undefined {
  const [only, other] = object.patternProperties;
  const prefix = only && !other && !isUntyped(only.form) ? PLAIN_PREFIX.exec(only.pattern)?.[1] : undefined;
  if (prefix === undefined || properties.some(({ name }) => name.startsWith(prefix))) return undefined;
  return { prefix, type: lazyTypeOf(only!.form, position) };
}

/**
 * The `additionalProperties` of one member of an `allOf` apply to the properties of the others too. Where that leaves no
 * valid value, which gets a warning, or would join two named types, the property keeps the type that its author gave it.
 */
export function formOfValue(property: Property, context: SchemaContext): Form {
  const { form, name } = property;
  if ((form.kinds.length > 0 && form.bases.length < 2) || property.declaredIn.length === 0) return form;
  return mergeForms(
    property.declaredIn.map(({ properties }) => formOf(properties![name]!, context)),
    context,
  );
}

export function propertyType(
  property: Property,
  owner: Form,
  position: Position,
  around: Around | undefined,
): PropertyType {
  const { name, required, readOnly, writeOnly } = property;
  const form = formOfValue(property, position.context);
  const isFilled = position.fills && property.default !== undefined;
  const type = lazy(() => {
    const outside = around?.forms.findLast(({ object }) => object.properties.has(name))?.object.properties.get(name);
    const isAlone = !outside && owner.unions.length === 0;
    return isAlone ? typeOf(form, position) : sharedType(property, outside, owner, position);
  });
  const mayBeDropped = required && isReadOnlyInBranch(name, owner);
  const omitsNull = position.omitsNulls && !required && !meansNull(form) && form.kinds.length > 0;
  const notes = notesOf(form);
  return { name, type, required, readOnly, writeOnly, mayBeDropped, isFilled, omitsNull, source: property, notes };
}

function isReadOnlyInBranch(name: string, form: Form): boolean {
  return form.unions.some(
    ({ branches, tag }) =>
      // A discriminator's property reaches the view in any case.
      !(tag?.isDeclared && tag.name === name) &&
      branches.some((branch) => branch.form.object.readOnly.has(name) || isReadOnlyInBranch(name, branch.form)),
  );
}

/** The type of a property that a branch and the schema around it may both speak of. The two are intersected. */
function sharedType(property: Property, outside: Property | undefined, owner: Form, position: Position): TypeNode {
  const { context } = position;
  const form = formOfValue(property, context);
  const other = outside && formOfValue(outside, context);
  if (isUntyped(form) && form.formats.length === 0) {
    const repeated = other ? typeOf(other, position) : BASIC.unknown;
    if (repeated !== BASIC.unknown && isShort(repeated)) return repeated;
    // An intersection would let `undefined` through `unknown`.
    return property.required || (position.fills && property.default !== undefined) ? BASIC.defined : BASIC.unknown;
  }
  const isScalar = !valueKindsOf(form).some((kind) => kind === "object" || kind === "array");
  if (other && (!form.declaredKinds || (isScalar && other.representation !== "json"))) {
    return typeOf(mergeForms([other, form], context), expanded(position));
  }
  // A branch may make a `Date` or a bigint of what is text or a number here.
  const converted = (isScalar && form.representation === "json" ? alternativesOf(owner) : [])
    .flatMap(({ object }) => object.properties.get(property.name)?.form ?? [])
    .filter(({ representation }) => representation === "codec" || representation === "bigint");
  return union([form, ...converted].map((each) => typeOf(each, position)));
}

/** A named type has its comment at its own declaration. */
function notesOf(form: Form): PropertyType["notes"] {
  const target = form.reference?.target;
  if (!target) return form;
  const description = form.description === target.description ? undefined : form.description;
  return { description, deprecated: form.deprecated && !target.deprecated };
}

/** A property that only a condition of `own` declares may be there, so it has to be possible to read and to write it. */
export function conditionalProperties(own: Form, whole: Form, around: Around | undefined): PropertyType[] {
  const { conditionals } = own.remainder;
  if (conditionals.length === 0) return [];
  const forms = conditionals.flatMap(({ when, then, else: otherwise }) => [
    "matches" in when ? when.matches : undefined,
    then,
    otherwise,
  ]);
  const names = new Map(
    forms
      .flatMap((form) => [...(form?.object.properties.values() ?? [])].filter((one) => one.declaredIn.length > 0))
      .map((property) => [property.name, property]),
  );
  const marks = { required: false, readOnly: false, writeOnly: false, isFilled: false, notes: undefined };
  return [...names]
    .filter(([name]) => ![whole, ...(around?.forms ?? [])].some(({ object }) => object.properties.has(name)))
    .map(([name, source]) => ({ name, type: unknown, source, ...marks }));
}
