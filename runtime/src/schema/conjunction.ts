/** Schemas that all apply to one value: a schema, the members of its `allOf`, and the branches that have been chosen. */
import { Cache, type Combination } from "./cache.js";
import { ALL, ARRAY, CONTAINER, NOT_NULL, OBJECT } from "./kinds.js";
import { ANYTHING, childrenOf, flatten, type Node, nodeOf, type RestRule } from "./node.js";

/** What a conjunction says about one property or item. */
export interface Member {
  readonly nodes: readonly Node[];
  /** Those of them whose defaults are filled. */
  readonly filling: readonly Node[];
  /** It is in a `properties` or a `required`, or is a discriminator. */
  readonly isNamed: boolean;
  readonly isRequired: boolean;
  readonly default: unknown;
}

export class Conjunction implements Combination {
  isKept: boolean = false;
  readonly key: string;
  readonly nodes: readonly Node[];
  /** Those outside any branch, whose defaults are filled. */
  readonly filling: ReadonlySet<Node>;
  /** The kinds that a valid value may have. */
  readonly kinds: number;
  /** The same, but a schema that has no `type` and describes properties means no array, and the other way round. */
  readonly intendedKinds: number;
  /** The nodes whose unions and conditions have yet to be settled for the value. */
  readonly choices: readonly Node[];
  /** The names of its properties, bases first. */
  readonly names: ReadonlySet<string>;
  readonly discriminators: readonly string[];
  /** Whether it says which properties there are, so that any other is undeclared. */
  readonly listsProperties: boolean;

  constructor(key: string, nodes: readonly Node[], filling: ReadonlySet<Node>, kinds: number, fresh: readonly Node[]) {
    this.key = key;
    this.nodes = nodes;
    this.filling = filling;
    this.kinds = kinds;
    this.discriminators = nodes.flatMap(({ rule }) => rule?.choice?.union?.discriminator ?? []);
    const declared = nodes.flatMap((node) => [...childrenOf(node).byName.keys()]);
    this.names = new Set([...declared, ...this.discriminators]);
    this.listsProperties = declared.length > 0 || nodes.some((node) => childrenOf(node).patterns.length > 0);
    const meant = nodes.reduce((all, node) => all | meantBy(node), 0);
    const isUntyped = (kinds & NOT_NULL) === NOT_NULL && !nodes.some(({ definition }) => definition.type);
    this.intendedKinds = isUntyped && meant ? kinds & (meant | ~CONTAINER) : kinds;
    // A discriminator lists no properties, so a branch that declares only that one still says more.
    const listed = new Set(declared);
    this.choices = fresh.filter(({ rule }) => rule?.choice?.matters(listed));
  }

  /** With `outcomes` too. Its own choices count as settled. */
  with(outcomes: readonly Node[]): Conjunction {
    return combine(this.nodes, this.filling, this.kinds, outcomes);
  }

  member(key: string | number): Member {
    const found: [parent: Node, child: Node][] = [];
    let [isNamed, isRequired] = [this.discriminators.includes(key as string), false];
    let fallback: unknown;
    for (const node of this.nodes) {
      const { byName, patterns, additional, prefixItems, items } = childrenOf(node);
      const property = byName.get(key as string);
      isNamed ||= property !== undefined;
      isRequired ||= !!property?.isRequired;
      if (property?.default !== undefined && this.filling.has(node)) fallback = property.default;

      let children: (Node | undefined)[];
      if (typeof key === "number") children = [prefixItems[key] ?? items];
      else if (property)
        children = property.node.definition.isOnlyRequired && !isMarked(property.node) ? [] : [property.node];
      else {
        const matching = patterns.filter(({ pattern }) => pattern.test(key));
        children = matching.length > 0 ? matching.map((match) => match.node) : [additional];
      }
      for (const child of children) if (child) found.push([node, child]);
    }
    const isDescribed = isNamed || found.length > 0;
    for (const node of this.nodes) {
      const rest = restOf(node, typeof key === "number" ? ARRAY : OBJECT);
      if (rest?.appliesTo(key, isDescribed)) found.push([node, rest.node()]);
    }
    const nodes = found.map(([, child]) => child);
    const filling = found.filter(([parent]) => this.filling.has(parent)).map(([, child]) => child);
    return { nodes, filling, isNamed, isRequired, default: fallback };
  }
}

export const restOf = ({ rule }: Node, kind: number): RestRule | undefined =>
  rule?.rest?.kind === kind ? rule.rest : undefined;

export const isMarked = ({ readOnly, writeOnly }: Node): boolean => readOnly || writeOnly;

function meantBy({ definition }: Node): number {
  const { properties, patternProperties, additionalProperties, items, prefixItems } = definition;
  return (
    ((properties ?? patternProperties ?? additionalProperties) ? OBJECT : 0) | ((items ?? prefixItems) ? ARRAY : 0)
  );
}

const conjunctions = /* @__PURE__ */ new Cache<Conjunction>();

export function conjunctionOf(nodes: readonly Node[], filling: readonly Node[] = nodes): Conjunction {
  const fills = new Set<Node>();
  const addFilling = (node: Node): void => {
    if (!node.fillsDefaults || fills.has(node)) return;
    fills.add(node);
    node.allOf.forEach(addFilling);
  };
  filling.forEach(addFilling);
  return combine([], fills, ALL, nodes);
}

function combine(
  known: readonly Node[],
  filling: ReadonlySet<Node>,
  kinds: number,
  more: readonly Node[],
): Conjunction {
  const all = [...more.reduce((set, node) => flatten(node, set), new Set(known))];
  const left = more.reduce((common, node) => common & node.kinds, kinds);
  const key = `${left} ${known.length} ${all.map((node) => (filling.has(node) ? node.id : `-${node.id}`)).join()}`;
  const make = (): Conjunction => new Conjunction(key, all, filling, left, all.slice(known.length));
  return conjunctions.get(all.at(-1) ?? nodeOf(ANYTHING), key, make);
}
