/** The parts of a schema value that are schemas themselves, and that apply to the same value. */
import type { Branch, Condition, Container, Evaluated, Form, Kind, Tag, Union } from "../form.js";
import type { Backend } from "./backend.js";

export function applicatorsOf<Value>(form: Form, kinds: readonly Kind[], backend: Backend<Value>): Value[] {
  const { not, conditionals, unevaluated } = form.remainder;
  const inner = (each: Form | undefined): Value | undefined => each && backend.inner(each);
  const values: Value[] = [];
  if (kinds.includes("object")) values.push(...dependencies(form, backend));
  if (kinds.includes("array")) values.push(...aboutItems(form, backend));
  for (const excluded of not) values.push(backend.call("not", inner(excluded)));
  for (const { when, then, else: otherwise } of conditionals) {
    if (!("matches" in when)) continue;
    values.push(backend.call("condition", inner(when.matches), { then: inner(then), else: inner(otherwise) }));
  }
  for (const union of form.unions) values.push(unionValue(union, backend));
  for (const { container, form: rest, evaluated } of unevaluated) {
    if (!kinds.includes(container)) continue;
    const builder = container === "object" ? "unevaluatedProperties" : "unevaluatedItems";
    values.push(backend.call(builder, inner(rest), evaluatedData(evaluated, container, backend)));
  }
  return values;
}

function dependencies<Value>({ object, remainder }: Form, backend: Backend<Value>): Value[] {
  const values: Value[] = [];
  if (object.dependentRequired.size > 0) {
    const names = [...object.dependentRequired.values()].flat();
    const [readOnly, writeOnly] = [object.readOnly, object.writeOnly].map((marked) =>
      names.some((name) => marked.has(name)) ? names.filter((name) => marked.has(name)) : undefined,
    );
    const marks = (readOnly ?? writeOnly) ? [{ readOnly, writeOnly }] : [];
    values.push(backend.call("dependentRequired", Object.fromEntries(object.dependentRequired), ...marks));
  }
  // Merged schemas may each have an entry for the same name.
  for (const { when, then } of remainder.conditionals) {
    if ("has" in when && then) values.push(backend.call("dependentSchemas", { [when.has]: backend.inner(then) }));
  }
  return values;
}

function aboutItems<Value>({ array }: Form, backend: Backend<Value>): Value[] {
  const values = array.contains.map(({ form, min, max }) => {
    const counts = { min: min === 1 ? undefined : min, max: max === Infinity ? undefined : max };
    return backend.call("contains", backend.inner(form), ...(min === 1 && max === Infinity ? [] : [counts]));
  });
  return array.uniqueItems ? [...values, backend.call("uniqueItems")] : values;
}

function unionValue<Value>(union: Union, backend: Backend<Value>): Value {
  const { keyword, byKind } = union;
  const takesScalars = (branch: Branch): boolean =>
    [byKind.string, byKind.number, byKind.boolean].some((some) => some.includes(branch));
  const branches = backend.isForScalars ? union.branches.filter(takesScalars) : union.branches;
  const tag = backend.isForScalars ? undefined : union.tag;
  if (!tag) {
    return backend.call(
      keyword,
      branches.map(({ form }) => backend.inner(form)),
    );
  }
  const tags = new Map<Branch, unknown[]>(byKind.object.map((branch) => [branch, []]));
  for (const [value, chosen] of tag.cases) for (const branch of chosen) tags.get(branch)!.push(value);
  const values = branches.map((branch) => {
    const [value, own] = [backend.inner(branch.form), tags.get(branch)];
    return own ? tagged(value, own, branch, tag, backend) : value;
  });
  return backend.call(keyword, values, tag.isDeclared ? { discriminator: tag.name } : { tag: tag.name });
}

function tagged<Value>(
  value: Value,
  tags: readonly unknown[],
  branch: Branch,
  tag: Tag,
  backend: Backend<Value>,
): Value {
  const missing = tag.whenMissing.includes(branch) || undefined;
  const unknown = tag.whenUnknown.includes(branch) || undefined;
  const fallbacks = (missing ?? unknown) ? [{ missing, unknown }] : [];
  return backend.call("when", tags.length === 1 ? tags[0] : tags, value, ...fallbacks);
}

const orNothing = <Item>(items: readonly Item[]): readonly Item[] | undefined => (items.length > 0 ? items : undefined);

function evaluatedData<Value>(evaluated: Evaluated, container: Container, backend: Backend<Value>): object {
  const { isAll, names, patterns, prefixLength, contains, conditional } = evaluated;
  const when = conditional.map(({ when: condition, then }) => {
    const make = (): object => evaluatedData(then, container, backend);
    const data = then.conditional.length > 0 ? backend.evaluated(then, make) : make();
    return { ...conditionData(condition, container, backend), then: data };
  });
  return {
    all: isAll || undefined,
    names: orNothing(names),
    patterns: orNothing(patterns),
    prefixLength: prefixLength || undefined,
    contains: orNothing(contains.map((form) => backend.repeated(form))),
    when: orNothing(when),
  };
}

function conditionData<Value>(condition: Condition, container: Container, backend: Backend<Value>): object {
  if ("has" in condition) return { has: condition.has };
  if ("matches" in condition) return { [condition.holds ? "if" : "unless"]: backend.repeated(condition.matches) };
  const { union, branch } = condition;
  const { tag } = union;
  const value = backend.repeated(branch.form);
  if (!tag?.isDeclared || container !== "object") return { if: value };
  // The values that choose the other branches must not count as unknown.
  const others = tag.whenUnknown.includes(branch) ? [...tag.cases.keys()] : [];
  const branches = [
    tagged(value, branch.tags, branch, tag, backend),
    ...(others.length > 0 ? [backend.call("when", others, backend.call("never"))] : []),
  ];
  return { if: backend.call("anyOf", branches, { discriminator: tag.name }) };
}
