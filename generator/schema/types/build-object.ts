/** The properties of an object's type. Each may be declared, required and marked in a different part. */
import type { Json, Schema, SchemaObject } from "../../load/document.js";
import { objectRules } from "../access.js";
import { targetOf } from "../conjuncts.js";
import type { SchemaContext } from "../context.js";
import { type Conjunction, innerType } from "./build-type.js";
import { placeOfProperties } from "./files.js";
import { ANY, impliedKinds, kindsOf } from "./kinds.js";
import { BASIC, isShort, lazy, type LazyType, type NamedType, type Property, type TypeNode } from "./node.js";
import { otherPropertiesOf, partsOf, propertiesOf, requiredOf, splitParts } from "./parts.js";

type Rules = ReturnType<typeof objectRules>;

function rulesOf(schemas: readonly Schema[], context: SchemaContext): Rules {
  const each = schemas.filter((schema) => typeof schema === "object").map((schema) => objectRules(schema, context));
  if (each.length === 1) return each[0]!;
  return {
    readOnly: new Set(each.flatMap((rules) => [...rules.readOnly])),
    writeOnly: new Set(each.flatMap((rules) => [...rules.writeOnly])),
    defaults: new Map(each.flatMap((rules) => [...rules.defaults])),
  };
}

export const describesProperties = (parts: readonly SchemaObject[]): boolean =>
  parts.some((part) => part.properties !== undefined && Object.keys(part.properties).length > 0);

const hasChoice = (part: SchemaObject): boolean => part.anyOf !== undefined || part.oneOf !== undefined;

export function buildObject(conjunction: Conjunction): TypeNode {
  const { own, references, all, place } = conjunction;
  const others = all.filter((part) => !own.includes(part));
  const isAccompanied = references.length > 0 || own.some(hasChoice) || describesProperties(others);
  const rest = otherPropertiesOf(own);
  const isClosed = rest.includes(false);
  const restType = rest.length === 0 ? undefined : innerType(rest, place, placeOfProperties(place.files));
  const unnamed = isAccompanied || isClosed ? undefined : restType;
  const properties = buildProperties(conjunction, others, unnamed);

  if (properties.length === 0) {
    const isFree = rest.every((schema) => schema === true);
    if (isFree || (isClosed && isAccompanied)) return isAccompanied ? BASIC.object : BASIC.record;
    return { form: "object", properties, rest: restType };
  }
  // An object that only lists what it requires is still free-form.
  const isFree = !isAccompanied && !describesProperties(own);
  return { form: "object", properties, rest: isClosed ? undefined : (restType ?? (isFree ? unknown : undefined)) };
}

const unknown: LazyType = () => BASIC.unknown;

function buildProperties(conjunction: Conjunction, others: SchemaObject[], unnamed: LazyType | undefined): Property[] {
  const { schemas, own, all, place } = conjunction;
  const { context } = place;
  const declared = propertiesOf(own);
  const inherited = propertiesOf(others);
  const required = requiredOf(all);
  const rules = rulesOf([...place.around, ...schemas], context);
  const files = placeOfProperties(place.files);
  const choosesType = partsOf(schemas, context).some(hasChoice);
  const names = new Set([...declared.keys(), ...restatedNames(conjunction, inherited)]);
  for (const name of conditionalNames(own, context)) if (!inherited.has(name)) names.add(name);

  return Array.from(names, (name): Property => {
    const here = declared.get(name) ?? [];
    const elsewhere = inherited.get(name);
    const fallback: Json | undefined = place.fills ? rules.defaults.get(name) : undefined;
    const isPresent = required.has(name) || fallback !== undefined;
    const notes = splitParts(here, context, () => false).parts;
    const anything = isPresent && (elsewhere || choosesType) ? BASIC.defined : BASIC.unknown;

    let type = innerType(here, place, files, elsewhere);
    if ((elsewhere || choosesType || here.length === 0) && saysNothing(here, context)) {
      // An intersection would let `undefined` through `unknown`. A long type is not repeated, as it may hold this one.
      const repeated = elsewhere ? innerType(elsewhere, place, files) : (unnamed ?? unknown);
      type = lazy(() => (repeated() !== BASIC.unknown && (!elsewhere || isShort(repeated())) ? repeated() : anything));
    }
    return {
      name,
      type,
      required: required.has(name),
      readOnly: rules.readOnly.has(name),
      writeOnly: rules.writeOnly.has(name),
      default: fallback,
      notes,
    };
  });
}

function saysNothing(schemas: readonly Schema[], context: SchemaContext): boolean {
  const parts = partsOf(schemas, context);
  return kindsOf(schemas, context) === ANY && impliedKinds(parts) === 0 && !parts.some(hasChoice);
}

/** The required properties that no named type beside this one has as it must be. */
function restatedNames(conjunction: Conjunction, inherited: Map<string, Schema[]>): string[] {
  const { own, references, place } = conjunction;
  const names = requiredOf(own);
  if (references.length === 0) return [...names];

  const targets = references.map((id) => partsOf([targetOf(id, place.context)], place.context));
  for (const name of requiredOf(targets.flat())) if (inherited.has(name)) names.add(name);
  for (const parts of targets) {
    const properties = propertiesOf(parts);
    for (const name of requiredOf(parts)) if (properties.has(name)) names.delete(name);
  }
  const overridden = references.map((id) => overriddenIn(targetOf(id, place.context), conjunction).notInReplies);
  return [...names, ...overridden.flat()];
}

/** A property that only a condition declares may be there, so it has to be possible to read and to write it. */
function conditionalNames(own: readonly SchemaObject[], context: SchemaContext): Iterable<string> {
  const schemas = own.flatMap((part) => [
    ...(part.if === undefined ? [] : [part.if, part.then ?? true, part.else ?? true]),
    ...Object.values(part.dependentSchemas ?? {}),
  ]);
  return schemas.length === 0 ? [] : propertiesOf(partsOf(schemas, context)).keys();
}

/** The properties of a named schema that the schemas beside or around it mark, and that it does not. */
export function overriddenIn(
  target: Schema,
  { schemas, all, place }: Conjunction,
): Pick<NamedType, "notInRequests" | "notInReplies"> {
  const { context } = place;
  const parts = partsOf([target], context);
  if (!all.some((part) => part.properties && !parts.includes(part))) return { notInRequests: [], notInReplies: [] };

  const joint = rulesOf([...place.around, ...schemas], context);
  const alone = rulesOf([target], context);
  const required = requiredOf(parts);
  const declared = propertiesOf(parts);
  return {
    notInRequests: [...joint.readOnly].filter(
      (name) => !alone.readOnly.has(name) && (declared.has(name) || required.has(name)),
    ),
    notInReplies: [...joint.writeOnly].filter((name) => !alone.writeOnly.has(name) && required.has(name)),
  };
}
