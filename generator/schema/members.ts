/** The ways from one form to others. */
import type { Branch, Form, Kind, Scalar, Union } from "./form.js";
import { regExpOf } from "./patterns.js";

/** All that apply to a property, as far as that follows from its name. `mergeForms` makes one of them. */
export function formsOfProperty({ object }: Form, name: string): Form[] {
  const declared = object.properties.get(name);
  if (declared) return [declared.form];
  const matching = object.patternProperties.filter(({ pattern }) => regExpOf(pattern).test(name));
  if (matching.length > 0) return matching.map(({ form }) => form);
  return object.additionalProperties ? [object.additionalProperties] : [];
}

/** Undefined if nothing is said of that item. */
export function formOfItem({ array }: Form, index: number): Form | undefined {
  return array.prefixItems[index] ?? array.items;
}

/** The branches that a value may match. `tag` is its value of the union's tag, if it is an object. */
export function candidatesOf(union: Union, kind: Kind, tag: unknown): readonly Branch[] {
  if (kind !== "object" || !union.tag) return union.byKind[kind];
  return tag === undefined ? union.tag.whenMissing : (union.tag.cases.get(tag as Scalar) ?? union.tag.whenUnknown);
}

/** The forms of properties and items. */
export function childrenOf({ object, array, remainder }: Form): Form[] {
  const children: Form[] = [];
  for (const { form } of object.properties.values()) children.push(form);
  for (const { form } of object.patternProperties) children.push(form);
  if (object.additionalProperties) children.push(object.additionalProperties);
  children.push(...array.prefixItems);
  if (array.items) children.push(array.items);
  for (const { form } of remainder.unevaluated) children.push(form);
  return children;
}

/** The forms that describe the value itself if it meets a condition: branches, `then`, `else`, `dependentSchemas`. */
export function alternativesOf({ unions, remainder }: Form): Form[] {
  if (unions.length + remainder.conditionals.length === 0) return [];
  return [
    ...unions.flatMap(({ branches }) => branches.map(({ form }) => form)),
    ...remainder.conditionals.flatMap(({ then, else: otherwise }) => [then ?? [], otherwise ?? []].flat()),
  ];
}

/** What may describe the value or a part of it. */
export function descriptionsOf(form: Form): Form[] {
  return form.members.length > 0 ? [...form.members] : [...childrenOf(form), ...alternativesOf(form)];
}

/** The forms that only ask a question: `not`, `if` and `contains`. */
export function questionsOf({ array, remainder }: Form): Form[] {
  return [
    ...remainder.not,
    ...remainder.conditionals.flatMap(({ when }) => ("matches" in when ? [when.matches] : [])),
    ...array.contains.map(({ form }) => form),
  ];
}

/** A test of whether a form, or a node of another graph, is, or leads along `edges` to, one that `isGoal`. It visits each once. */
export function reaching<Node extends object = Form>(
  edges: (node: Node) => readonly Node[],
  isGoal: (node: Node) => boolean,
): (node: Node) => boolean {
  const answers = new WeakMap<Node, boolean>();
  return (start) => {
    const known = answers.get(start);
    if (known !== undefined) return known;

    // Forms run in circles, so all that is new is explored first, and each yes is then passed back.
    const parents = new Map<Node, Node[]>([[start, []]]);
    const found = new Set<Node>();
    for (const node of parents.keys()) {
      if (isGoal(node)) {
        found.add(node);
        continue;
      }
      for (const next of edges(node)) {
        const answer = answers.get(next);
        if (answer) found.add(node);
        if (answer === undefined && !parents.get(next)?.push(node)) parents.set(next, [node]);
      }
    }
    for (const node of found) for (const parent of parents.get(node)!) found.add(parent);
    for (const node of parents.keys()) answers.set(node, found.has(node));
    return found.has(start);
  };
}

/** Whether it is a `$ref` with nothing beside it. */
export function isPlainReference({ reference, sources, kinds }: Form): boolean {
  if (sources.length - 1 !== reference?.target.sources.length) return false;
  return kinds.length === reference.target.kinds.length && Object.keys(sources.at(-1)!).length === 1;
}

/** Whether it leads to any other form. */
export function isComposite(form: Form): boolean {
  return form.assertions.some((keyword) => APPLICATORS.has(keyword));
}

const APPLICATORS: ReadonlySet<string> = new Set<Form["assertions"][number]>([
  ...(["anyOf", "oneOf", "not", "if", "dependentSchemas", "prefixItems", "items", "contains"] as const),
  ...(["properties", "patternProperties", "additionalProperties", "propertyNames"] as const),
  ...(["unevaluatedProperties", "unevaluatedItems"] as const),
]);
