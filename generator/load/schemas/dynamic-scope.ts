import { percentDecoded } from "../json-pointer.js";
import { compareText, isObject, own } from "../raw.js";
import type { References } from "../references/references.js";
import { RECURSIVE_ANCHOR, type Scope, type Target } from "../references/scopes.js";
import { rawSubschemas } from "./subschemas.js";

/** For each dynamic anchor, the outermost scope that has one of that name on the way to a schema. */
export type Bindings = ReadonlyMap<string, Scope>;

export const NO_BINDINGS: Bindings = new Map();

export const DYNAMIC_KEYWORDS = ["$dynamicRef", "$recursiveRef"] as const;

/**
 * JSON Schema 2020-12 §8.2.3.2, ahead of time. The way to a schema is known before any value is, so a definition is
 * made once for each set of bindings that can change its meaning.
 */
export class DynamicScope {
  readonly #references: References;

  constructor(references: References) {
    this.#references = references;
  }

  enter(node: unknown, outer: Bindings): Bindings {
    const scope = this.#references.hasDynamic && isObject(node) ? this.#references.scopes.ofNode(node) : undefined;
    const added = scope ? [...scope.dynamicAnchors.keys()].filter((name) => !outer.has(name)) : [];
    return added.length === 0 ? outer : new Map([...outer, ...added.map((name) => [name, scope!] as const)]);
  }

  /** Where the dynamic reference at `node[key]` leads, given that it would lead to `initial` as a `$ref`. */
  resolve(node: object, key: string, initial: Target, bindings: Bindings): Target {
    const name = anchorOf(node, key, initial);
    return (name !== undefined && bindings.get(name)?.dynamicAnchors.get(name)) || initial;
  }

  /** The bindings that `target` can reach and would not make for itself, in order of name. */
  relevantTo(target: Target, bindings: Bindings): Bindings {
    if (bindings.size === 0) return bindings;
    const reached = this.#anchorsReached(target, bindings);
    const itsOwn = this.enter(target.value, NO_BINDINGS);
    const relevant = [...bindings].filter(([name, scope]) => reached.has(name) && itsOwn.get(name) !== scope);
    return new Map(relevant.sort(([a], [b]) => compareText(a, b)));
  }

  #anchorsReached(start: Target, bindings: Bindings): Set<string> {
    const names = new Set<string>();
    const nodes = new Set([start.value]);
    for (const node of nodes) {
      if (!isObject(node)) continue;
      for (const [keyword, value] of Object.entries(node)) {
        if (keyword === "$defs" || keyword === "definitions") continue;
        for (const subschema of rawSubschemas(keyword, value)) nodes.add(subschema);
      }
      // Any dynamic anchor of a scope on the way may become the target of a later reference.
      for (const { value } of this.#references.scopes.ofNode(node)?.dynamicAnchors.values() ?? []) nodes.add(value);
      for (const { key, outcome } of this.#references.linksOf(node)) {
        if (!("value" in outcome)) continue;
        const name = key === "$ref" ? undefined : anchorOf(node, key, outcome);
        if (name !== undefined) names.add(name);
        nodes.add((key === "$ref" ? outcome : this.resolve(node, key, outcome, bindings)).value);
      }
    }
    return names;
  }
}

/** A reference is dynamic only if it first leads to a dynamic anchor of the name that it gives. */
function anchorOf(node: object, key: string, initial: Target): string | undefined {
  if (key === "$recursiveRef") return own(initial.value, "$recursiveAnchor") === true ? RECURSIVE_ANCHOR : undefined;
  const name = percentDecoded(String(own(node, key)).replace(/^[^#]*#?/, ""));
  return own(initial.value, "$dynamicAnchor") === name ? name : undefined;
}
