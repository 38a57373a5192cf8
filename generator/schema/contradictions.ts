/** Why no value can meet a form, where that is plain from the form itself. Finding no reason proves nothing. */
import type { SchemaObject } from "../load/document.js";
import type { Form, Kind, Property } from "./form.js";
import { regExpOf } from "./patterns.js";

export interface Contradiction {
  /** Follows "because". */
  cause: string;
  hint: string;
}

const quoted = (name: string): string => JSON.stringify(name);

/** Undefined also where the author means it: for `false`, `not: {}` and a schema that leaves only null. */
export function contradictionIn(form: Form): Contradiction | undefined {
  if (hasOnlyType(form)) return undefined;
  const kinds = form.intendedKinds.filter((kind) => kind !== "null");
  if (kinds.length === 0) return form.kinds.length === 0 ? lackOfKinds(form) : undefined;
  const each = kinds.map((kind) => contradictionFor(kind, form));
  return each.includes(undefined) ? undefined : each[0];
}

/** Most schemas are such, and working out their limits would be wasted. */
export function hasOnlyType({ sources, assertions }: Form): boolean {
  return sources.length === 1 && assertions.every((keyword) => keyword === "type" || keyword === "format");
}

function lackOfKinds(form: Form): Contradiction | undefined {
  const types = [...new Set(form.sources.flatMap(({ type }) => (type?.length ? [type.join(" or ")] : [])))];
  if (form.declaredKinds?.length === 0 && types.length > 1) {
    return {
      cause: `it would have to be of type ${types.join(" and also ")}`,
      hint: "Each member of an allOf adds to the others; it cannot override them.",
    };
  }
  if (form.sources.some((source) => source.enum?.length === 0)) {
    return { cause: "its enum is empty", hint: "List the values, or remove the enum." };
  }
  if (form.sources.some((source) => source.enum !== undefined || source.const !== undefined)) {
    return {
      cause: "none of its listed values meets the keywords beside them",
      hint: "Check the schema's type, and the quotes around the values.",
    };
  }
  if (!form.declaredKinds?.length || !form.unions.some(({ branches }) => branches.length > 0)) return undefined;
  return { cause: `no branch is of type ${types.join(" and also ")}`, hint: "Remove the type beside the branches." };
}

function contradictionFor(kind: Kind, form: Form): Contradiction | undefined {
  switch (kind) {
    case "string":
      return emptyRange("Length", form.string.minLength, form.string.maxLength);
    case "number":
      return emptyInterval(form);
    case "array":
      return emptyRange("Items", form.array.minItems, form.array.maxItems);
    case "object":
      return impossibleObject(form);
    default:
      return undefined;
  }
}

function emptyRange(what: "Length" | "Items" | "Properties", least: number, most: number): Contradiction | undefined {
  if (least <= most) return undefined;
  return { cause: `min${what} is ${least} and max${what} is ${most}`, hint: "Correct one of the two limits." };
}

function emptyInterval({ number }: Form): Contradiction | undefined {
  const { minimum = -Infinity, exclusiveMinimum = -Infinity, maximum = Infinity, exclusiveMaximum = Infinity } = number;
  const [least, most] = [Math.max(minimum, exclusiveMinimum), Math.min(maximum, exclusiveMaximum)];
  const isEmpty = number.isInteger
    ? Math.max(Math.ceil(minimum), Math.floor(exclusiveMinimum) + 1) >
      Math.min(Math.floor(maximum), Math.ceil(exclusiveMaximum) - 1)
    : least > most || (least === most && (least === exclusiveMinimum || most === exclusiveMaximum));
  if (!isEmpty) return undefined;
  return {
    cause: `its limits ${least} and ${most} leave no ${number.isInteger ? "integer" : "number"}`,
    hint: "Correct one of the two limits.",
  };
}

function impossibleObject(form: Form): Contradiction | undefined {
  const { properties, minProperties, maxProperties } = form.object;
  const required = [...properties.values()].filter((property) => property.required);
  for (const property of required) {
    const exclusion = exclusionOf(property, form);
    if (exclusion)
      return { cause: `${quoted(property.name)} is required, and ${exclusion.cause}`, hint: exclusion.hint };
  }
  const needed = required.filter(({ readOnly, writeOnly }) => !readOnly && !writeOnly);
  if (needed.length > maxProperties) {
    const cause = `it requires ${needed.length} properties and maxProperties is ${maxProperties}`;
    return { cause, hint: "Require fewer, or raise the limit." };
  }
  const endless = needed.find((property) => isOnly(property.form, form));
  if (!endless) return emptyRange("Properties", minProperties, maxProperties);
  return {
    cause: `it requires another of itself in ${quoted(endless.name)}, without end`,
    hint: "Make that property optional, or let it be null.",
  };
}

function isOnly({ kinds, reference }: Form, object: Form): boolean {
  return reference?.target === object && kinds.join() === "object";
}

/** Why an object cannot have a property that it declares or requires. */
export function exclusionOf({ name, declaredIn, form }: Property, owner: Form): Contradiction | undefined {
  const refuses = ({ additionalProperties, properties = {}, patternProperties = {} }: SchemaObject): boolean =>
    additionalProperties === false &&
    !Object.hasOwn(properties, name) &&
    !Object.keys(patternProperties).some((pattern) => regExpOf(pattern).test(name));
  if (!owner.object.isClosed || form.kinds.length > 0 || !owner.sources.some(refuses)) return undefined;
  return {
    cause: "additionalProperties: false refuses it",
    hint:
      declaredIn.length === 0
        ? "Add it to properties, or check its spelling."
        : "That keyword sees only the properties right beside it. Put unevaluatedProperties: false on the whole instead.",
  };
}
