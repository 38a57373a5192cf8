import { unescapePercents } from "../wire/parameters/syntax/escapes.js";
import { type Literals, literalsOf, matchMixed } from "./segment.js";

class Node<Target> {
  literal: Map<string, Node<Target>> | undefined;
  /** The one with the most text comes first. */
  mixed: { key: string; literals: Literals; node: Node<Target> }[] | undefined;
  variable: Node<Target> | undefined;
  targets: Target[] | undefined;
}

/** A tree of path segments, so the cost of a match does not grow with the number of paths. */
export class Router<Target> {
  readonly #root = new Node<Target>();

  /** Gives all targets of that path: templates that differ only in their variables' names share one list. */
  add(template: string, ...targets: Target[]): readonly Target[] {
    let node = this.#root;
    for (const segment of template.slice(1).split("/")) node = childFor(node, segment);
    (node.targets ??= []).push(...targets);
    return node.targets;
  }

  /** Takes a path as it was sent, and adds its variables' values to `values`, still percent-encoded. */
  match(path: string, values: string[]): readonly Target[] | undefined {
    return descend(this.#root, path, 1, values);
  }
}

function childFor<Target>(node: Node<Target>, segment: string): Node<Target> {
  const literals = segment.includes("{") ? literalsOf(segment) : [segment];
  if (literals.length === 1) {
    const text = unescapePercents(segment) ?? segment;
    const children = (node.literal ??= new Map<string, Node<Target>>());
    if (!children.has(text)) children.set(text, new Node());
    return children.get(text)!;
  }

  const key = literals.join("/");
  if (key === "/") return (node.variable ??= new Node());
  let child = node.mixed?.find((other) => other.key === key);
  if (!child) {
    (node.mixed ??= []).push((child = { key, literals, node: new Node() }));
    node.mixed.sort((a, b) => b.literals.join("").length - a.literals.join("").length || (a.key < b.key ? -1 : 1));
  }
  return child.node;
}

/** Tries a literal, then mixed segments, then a variable; a dead end falls back to the next. */
function descend<Target>(node: Node<Target>, path: string, start: number, values: string[]): Target[] | undefined {
  if (start > path.length) return node.targets;
  let end = path.indexOf("/", start);
  if (end < 0) end = path.length;
  const segment = path.slice(start, end);

  const literal = node.literal?.get(unescapePercents(segment) ?? segment);
  let found = literal && descend(literal, path, end + 1, values);
  if (found || segment === "") return found;

  const taken = values.length;
  if (node.mixed) {
    for (const child of node.mixed) {
      const parts = matchMixed(child.literals, segment);
      if (!parts) continue;
      values.push(...parts);
      if ((found = descend(child.node, path, end + 1, values))) return found;
      values.length = taken;
    }
  }
  if (node.variable) {
    values.push(segment);
    if ((found = descend(node.variable, path, end + 1, values))) return found;
    values.length = taken;
  }
  return undefined;
}
