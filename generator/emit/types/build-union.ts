/** The types of `anyOf`, `oneOf`, and of `if` where it asks for a constant. */
import type { Branch, Conditional, Form, Kind, Property, Scalar, Union } from "../../schema/form.js";
import { isScalar, KINDS } from "../../schema/kinds.js";
import { satisfies } from "../../schema/verdict.js";
import { type Around, literalType, meansNull, type Position, typeOf, typeOfKinds, valueKindsOf } from "./build-type.js";
import { BASIC, intersection, type TypeNode, union } from "./node.js";

function aroundOf(owner: Form, kinds: readonly Kind[], around: Around | undefined): Around {
  return {
    forms: [...(around?.forms ?? []), owner],
    kinds,
    isDeclared: owner.declaredKinds !== undefined || Boolean(around?.isDeclared),
    takesNull: around?.takesNull ?? meansNull(owner),
  };
}

function branchType(form: Form, kinds: readonly Kind[], position: Position, around: Around): TypeNode {
  const possible = around.isDeclared ? form.kinds : valueKindsOf(form);
  const own = kinds.filter((kind) => possible.includes(kind));
  return typeOfKinds(form, own, position.fills ? { ...position, fills: false } : position, around);
}

/** The values of `kinds` that meet one of the branches. */
export function unionType(
  choice: Union,
  owner: Form,
  kinds: readonly Kind[],
  position: Position,
  outside: Around | undefined,
): TypeNode {
  const around = aroundOf(owner, kinds, outside);
  // A format beside the branches decides how their values are represented.
  const isConverted = owner.representation !== "json" && !kinds.includes("object") && !kinds.includes("array");
  const types = choice.branches.map((branch) => {
    const own = kinds.filter((kind) => choice.byKind[kind].includes(branch));
    const type = branchType(isConverted ? branch.merged : branch.form, own, position, around);
    const tag = own.includes("object") ? tagType(choice, branch, position) : undefined;
    if (!tag) return type;
    const others = own.filter((kind) => kind !== "object");
    const object = others.length === 0 ? type : branchType(branch.form, ["object"], position, around);
    return union([intersection([object, tag]), branchType(branch.form, others, position, around)]);
  });
  return union(types);
}

/** What a discriminator adds to a branch: the values that choose it. Undefined where the branch states them itself. */
function tagType({ tag }: Union, branch: Branch, position: Position): TypeNode | undefined {
  if (!tag?.isDeclared) return undefined;
  const chosen = branch.merged.object.properties.get(tag.name);
  if (!chosen?.form.values) return undefined;
  const stated = branch.form.object.properties.get(tag.name);
  const isStated =
    stated?.form.values?.length === chosen.form.values.length &&
    meansNull(stated.form) === meansNull(chosen.form) &&
    (stated.required || !chosen.required);
  // A view gets it even if it is `readOnly`.
  if (isStated && !stated.readOnly) return undefined;
  const required = chosen.required && !chosen.readOnly && !chosen.writeOnly;
  return onlyProperty(chosen, required, () => {
    const { form } = chosen;
    return form.representation === "codec" || meansNull(form)
      ? typeOf(form, position)
      : literalType(form.values!, form.kinds, form);
  });
}

function onlyProperty(source: Property, required: boolean, type: () => TypeNode): TypeNode {
  const marks = { readOnly: false, writeOnly: false, isFilled: false, notes: undefined };
  return { is: "object", properties: [{ name: source.name, type, required, source, ...marks }], rest: undefined };
}

/** The property that an `if` asks about, where it asks about nothing else. */
function askedBy({ when }: Conditional): Property | undefined {
  if (!("matches" in when)) return undefined;
  const { assertions, object, kinds } = when.matches;
  const isSimple = assertions.every((keyword) => ["type", "properties", "required"].includes(keyword));
  return isSimple && kinds.includes("object") && object.properties.size === 1
    ? [...object.properties.values()][0]
    : undefined;
}

/** Every value that a property can have, with `undefined` for its absence. Undefined if they cannot be listed. */
function casesOf(property: Property | undefined): (Scalar | undefined)[] | undefined {
  if (!property || property.readOnly || property.writeOnly || property.default !== undefined) return undefined;
  const { form, required } = property;
  const kinds = valueKindsOf(form);
  const values = form.values ?? (kinds.length === 1 && kinds[0] === "boolean" ? [true, false] : undefined);
  if (!values?.every(isScalar) || form.representation === "codec") return undefined;
  return [...values, ...(form.kinds.includes("null") ? [null] : []), ...(required ? [] : [undefined])];
}

/**
 * One union for each property whose value decides conditions of `own`. With `kind: { enum: [card, cash] }`, and a `then`
 * for `card` that requires `number`, it is `{ kind: "card"; number: string } | { kind: "cash" }`.
 */
export function conditionTypes(own: Form, whole: Form, position: Position, outside: Around | undefined): TypeNode[] {
  const { conditionals } = own.remainder;
  if (conditionals.length === 0) return [];
  const around = aroundOf(whole, ["object"], outside);
  const names = new Set(conditionals.flatMap((each) => askedBy(each)?.name ?? []));
  return [...names].flatMap((name) => {
    const property = whole.object.properties.get(name);
    const deciding = conditionals.filter((each) => askedBy(each)?.name === name);
    const groups = new Map<string, { values: (Scalar | undefined)[]; outcomes: Form[] }>();
    for (const value of casesOf(property) ?? []) {
      const outcomes = deciding.flatMap((each) => {
        const asked = askedBy(each)!;
        const holds = value === undefined ? !asked.required : satisfies(asked.form, value, "reply");
        return (holds ? each.then : each.else) ?? [];
      });
      const key = outcomes.map(({ id }) => id).join();
      if (!groups.get(key)?.values.push(value)) groups.set(key, { values: [value], outcomes });
    }

    const cases = Array.from(groups.values(), ({ values, outcomes }) => ({
      tag: onlyProperty(property!, !values.includes(undefined), () =>
        literalType(
          values.filter((value) => value !== undefined),
          KINDS,
          property!.form,
        ),
      ),
      type: intersection([BASIC.object, ...outcomes.map((form) => branchType(form, ["object"], position, around))]),
    }));
    if (cases.every(({ type }) => type === BASIC.object)) return [];
    return union(cases.map(({ tag, type }) => joined(tag, type)));
  });
}

/** `{ a } & { b }` reads better as `{ a; b }`. */
function joined(first: TypeNode, second: TypeNode): TypeNode {
  if (first.is !== "object" || second.is !== "object" || second.rest) return intersection([first, second]);
  const properties = [...first.properties, ...second.properties];
  const isDistinct = new Set(properties.map(({ name }) => name)).size === properties.length;
  return isDistinct ? { is: "object", properties, rest: undefined } : intersection([first, second]);
}
