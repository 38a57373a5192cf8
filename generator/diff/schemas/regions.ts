/**
 * Cuts the graph of pairs where a named schema starts. What differs within such a region is described once, however
 * many operations lead there, so the work follows the size of the description and not its square.
 */
import type { Definition } from "../../load/document.js";
import type { Form } from "../../schema/form.js";
import { definitionNamesOf } from "./describe.js";
import type { Inclusions } from "./inclusion.js";
import { byAge, type Comparer, type Pair, type Trail } from "./pair.js";
import { discriminatorChanged } from "./unions.js";

export interface Region {
  start: Pair;
  /** The new version's schema that starts here. Undefined for a body, a parameter or a header. */
  definition: Definition | undefined;
  /** The shortest trail from `start` to each pair that has a gap or a note. */
  differences: Trail[];
  exits: { trail: Trail; to: Region }[];
}

export class Regions {
  readonly #comparer: Comparer;
  readonly #inclusions: Inclusions;
  readonly #byStart = new Map<Pair, Region>();

  constructor(comparer: Comparer, inclusions: Inclusions) {
    this.#comparer = comparer;
    this.#inclusions = inclusions;
  }

  /** The region of a whole value. All that it leads to is explored too. */
  from(root: Pair): Region {
    const unexplored: Region[] = [];
    const regionAt = (start: Pair, definition?: Definition): Region => {
      if (!this.#byStart.has(start)) {
        unexplored.push({ start, definition, differences: [], exits: [] });
        this.#byStart.set(start, unexplored.at(-1)!);
      }
      return this.#byStart.get(start)!;
    };
    const first = regionAt(root);
    for (const region of unexplored) {
      this.#inclusions.renewBudget();
      const trails = new Map<Pair, Trail>([[region.start, { pair: region.start }]]);
      for (const trail of trails.values()) {
        const { pair } = trail;
        // What a renamed discriminator does to its branches is described from the union.
        const mayStart = trail.from && !discriminatorChanged(trail.from.trail.pair, this.#comparer);
        const definition = mayStart && this.#definitionAt(pair);
        if (definition) {
          region.exits.push({ trail, to: regionAt(this.#shared(pair), definition) });
          continue;
        }
        if (pair.gaps.length + pair.notes.length > 0) region.differences.push(trail);
        for (const edge of pair.edges)
          if (!trails.has(edge.to)) trails.set(edge.to, { pair: edge.to, from: { trail, edge } });
      }
    }
    return first;
  }

  /** A schema that has taken the place of another has not changed, so it starts no region. */
  #definitionAt({ sent, taken, kind }: Pair): Definition | undefined {
    if (kind !== "object" && kind !== "array") return undefined;
    const { versions } = this.#inclusions;
    const [old, now] = byAge(this.#comparer, sent, taken);
    const before = old.reference && versions.old.description.definitions.get(old.reference.id);
    const after = now.reference && versions.new.description.definitions.get(now.reference.id);
    if (!before || !after) return undefined;
    return before.name === after.name || !definitionNamesOf(versions.old).has(after.name) ? after : undefined;
  }

  /** Each reference has a form of its own, but for one kind of value all say the same. */
  #shared(pair: Pair): Pair {
    const { sent, taken, kind, isPart } = pair;
    // To choose a branch, the comparer needs to know how it got to the form.
    if (this.#comparer.choices.has(sent) || sent.unions.length !== taken.unions.length) return pair;
    const target = (form: Form): Form => form.reference!.form;
    return this.#comparer.pairOf(target(sent), target(taken), kind, isPart);
  }
}

/** For each region, the union of the bits of all the starts that lead to it. */
export function spread(starts: ReadonlyMap<Region, bigint>): Map<Region, bigint> {
  // Kosaraju's algorithm, which meets the circles of a graph in topological order.
  const parents = new Map<Region, Region[]>();
  const finished: Region[] = [];
  for (const start of starts.keys()) {
    if (parents.has(start)) continue;
    parents.set(start, []);
    const stack = [{ region: start, next: 0 }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const to = top.region.exits[top.next++]?.to;
      if (!to) finished.push(stack.pop()!.region);
      else if (!parents.get(to)?.push(top.region)) {
        parents.set(to, [top.region]);
        stack.push({ region: to, next: 0 });
      }
    }
  }

  const result = new Map<Region, bigint>();
  for (const first of finished.reverse()) {
    if (result.has(first)) continue;
    const circle = new Set([first]);
    let bits = 0n;
    for (const region of circle) {
      bits |= starts.get(region) ?? 0n;
      for (const parent of parents.get(region)!) {
        if (result.has(parent)) bits |= result.get(parent)!;
        else circle.add(parent);
      }
    }
    for (const region of circle) result.set(region, bits);
  }
  return result;
}
