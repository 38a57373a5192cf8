/**
 * What crosses the boundary, and as what. The reader and the writer both follow a plan, so this is the one place that
 * decides which properties are declared, hidden or converted.
 *
 * A value that meets several branches of a union has several alternatives, and what any of them declares crosses. They
 * are followed together, so each part of a value is visited once however deep the unions lie.
 */
import { Cache, type Combination } from "./cache.js";
import { type Conjunction, conjunctionOf, type Member, restOf } from "./conjunction.js";
import { ALL, ARRAY, OBJECT } from "./kinds.js";
import { ANYTHING, childrenOf, inPlace, type Node, nodeOf } from "./node.js";
import type { Schema } from "./schema.js";
import { traitsOf, WRITE_ONLY } from "./traits.js";

export class Plan implements Combination {
  isKept: boolean = false;
  readonly key: string;
  readonly alternatives: readonly Conjunction[];
  /** Branches that a reply does not meet. What they call `writeOnly` stays in, unless an alternative describes it. */
  readonly doubts: readonly Node[];
  readonly nodes: readonly Node[];
  readonly kinds: number;
  readonly intendedKinds: number;
  readonly hasChoices: boolean;
  readonly settling: object | undefined;
  /** The node whose codec or bigint the view gets. */
  readonly converted: Node | undefined;
  readonly isInteger: boolean;
  readonly readOnly: boolean;
  readonly writeOnly: boolean;
  #traits: number | undefined;
  #properties: Properties | undefined;
  #items: Items | undefined;

  constructor(key: string, alternatives: readonly Conjunction[], doubts: readonly Node[]) {
    this.key = key;
    this.alternatives = alternatives;
    this.doubts = doubts;
    const nodes = (this.nodes = [...new Set(alternatives.flatMap((one) => one.nodes))]);
    this.kinds = alternatives.reduce((all, one) => all | one.kinds, 0);
    this.intendedKinds = alternatives.reduce((all, one) => all | one.intendedKinds, 0);
    this.settling = alternatives.flatMap(({ choices }) => choices)[0]?.rule!.choice!.settling;
    this.hasChoices = this.settling !== undefined;
    this.converted = nodes.find(({ codec }) => codec) ?? nodes.find(({ isBigint }) => isBigint);
    this.isInteger = alternatives.every((one) => one.nodes.some(({ isInteger }) => isInteger));
    this.readOnly = nodes.some(({ readOnly }) => readOnly);
    const isDescribed = nodes.some(isDescribing);
    this.writeOnly = (isDescribed ? nodes : [...nodes, ...doubts]).some(({ writeOnly }) => writeOnly);
  }

  get traits(): number {
    return (this.#traits ??= [...this.nodes, ...this.doubts].reduce((all, node) => all | traitsOf(node), 0));
  }

  get properties(): Properties {
    return (this.#properties ??= new Properties(this));
  }

  get items(): Items {
    return (this.#items ??= new Items(this));
  }
}

const isDescribing = ({ definition }: Node): boolean => Object.keys(definition).length > 0;

const plans = /* @__PURE__ */ new Cache<Plan>();

export function planOf(given: readonly Conjunction[], doubted: readonly Node[] = []): Plan {
  const alternatives = [...new Map(given.map((one) => [one.key, one])).values()];
  const doubts = [...inPlace(doubted)].filter((node) => traitsOf(node) & WRITE_ONLY);
  const key = `${alternatives.map((one) => one.key).join("|")}?${doubts.map(({ id }) => id).join()}`;
  const owner = alternatives[0]!.nodes.at(-1) ?? doubts[0] ?? nodeOf(ANYTHING);
  return plans.get(owner, key, () => new Plan(key, alternatives, doubts));
}

export const planFor = (schema: Schema): Plan => planOf([conjunctionOf([nodeOf(schema)])]);

/** One property or item, or all those that the same schemas describe. */
export class Field {
  readonly name: string;
  readonly isInherited: boolean;
  /** Otherwise a pattern or `additionalProperties` describes it, or nothing does. */
  readonly isNamed: boolean;
  /** Otherwise it crosses only while undeclared properties are kept. */
  readonly isDeclared: boolean;
  /** No value is valid for it, as under `additionalProperties: false`. */
  readonly isForbidden: boolean;
  readonly isRequired: boolean;
  readonly isDiscriminator: boolean;
  readonly default: unknown;
  readonly #members: readonly Member[];
  readonly #doubts: readonly Node[];
  #plan: Plan | undefined;

  constructor({ alternatives, doubts }: Plan, key: string | number) {
    const kind = typeof key === "number" ? ARRAY : OBJECT;
    const meant = alternatives.filter(({ intendedKinds }) => intendedKinds & kind);
    const all = (meant.length > 0 ? meant : alternatives).map((one) => ({ ...one.member(key), of: one }));
    const allowed = all.filter(({ nodes }) => nodes.every(({ kinds }) => kinds !== 0));
    const described = allowed.filter(
      ({ nodes, isNamed, of }) => isNamed || nodes[0] || kind === ARRAY || !of.listsProperties,
    );
    this.name = `${key}`;
    this.isInherited = key in Object.prototype;
    this.isNamed = all.some(({ isNamed }) => isNamed);
    this.isDeclared = described.some(({ nodes }) => nodes.reduce((common, { kinds }) => common & kinds, ALL) !== 0);
    this.isForbidden = allowed.length === 0;
    this.isRequired = all.every(({ isRequired }) => isRequired);
    this.isDiscriminator = all.some(({ of }) => of.discriminators.includes(this.name));
    this.default = all.find((member) => member.default !== undefined)?.default;
    // One that only repeats what the schema around the union says would let through what a branch leaves out.
    const saysLess = (member: Member, other: Member): boolean => {
      const [own, others] = [member.nodes.filter(isDescribing), other.nodes.filter(isDescribing)];
      return others.length > own.length && own.every((node) => others.includes(node));
    };
    this.#members = described.filter(
      (member) => !((member.isNamed || member.nodes[0]) && described.some((other) => saysLess(member, other))),
    );
    this.#doubts = doubts.flatMap((node) => conjunctionOf([node]).member(key).nodes);
  }

  get plan(): Plan {
    if (this.#plan !== undefined) return this.#plan;
    const alternatives = this.#members.map(({ nodes, filling }) => conjunctionOf(nodes, filling));
    const plan = planOf(alternatives.length > 0 ? alternatives : [conjunctionOf([])], this.#doubts);
    if (plan.isKept) this.#plan = plan;
    return plan;
  }
}

/** So many combinations of patterns are remembered for one object. */
const MOST_OTHERS = 64;

export class Properties {
  /** In the order of the schema. */
  readonly named: readonly Field[];
  readonly withDefaults: readonly Field[];
  /** Whether a property without a name of its own can be declared, and whether one can be allowed. */
  readonly declaresOthers: boolean;
  readonly allowsOthers: boolean;
  readonly #byName: ReadonlyMap<string, Field>;
  readonly #patterns: readonly RegExp[];
  readonly #others = new Map<string, Field>();
  readonly #plan: Plan;

  constructor(plan: Plan) {
    const { alternatives, nodes, doubts } = plan;
    const names = new Set(alternatives.flatMap((one) => [...one.names]));
    this.#plan = plan;
    this.named = [...names].map((name) => new Field(plan, name));
    this.withDefaults = this.named.filter((field) => field.default !== undefined);
    const doubted = doubts.flatMap((node) => [...childrenOf(node).byName.keys()]).filter((name) => !names.has(name));
    const fields = [...this.named, ...doubted.map((name) => new Field(plan, name))];
    this.#byName = new Map(fields.map((field) => [field.name, field]));
    this.#patterns = [...nodes, ...doubts].flatMap((node) => [
      ...childrenOf(node).patterns.map(({ pattern }) => pattern),
      ...(restOf(node, OBJECT)?.patterns ?? []),
    ]);
    let unknown = "\0";
    while (this.#byName.has(unknown)) unknown += "\0";
    const other = this.#patterns.length > 0 ? undefined : this.field(unknown);
    this.declaresOthers = other?.isDeclared ?? true;
    this.allowsOthers = !other?.isForbidden;
  }

  field(name: string): Field {
    const named = this.#byName.get(name);
    if (named !== undefined) return named;
    let key = "";
    for (const pattern of this.#patterns) key += +pattern.test(name);
    let field = this.#others.get(key);
    if (field === undefined) {
      field = new Field(this.#plan, name);
      if (this.#others.size < MOST_OTHERS) this.#others.set(key, field);
    }
    return field;
  }
}

export class Items {
  readonly prefix: readonly Field[];
  readonly rest: Field;
  /** Tells the items that `unevaluatedItems` leaves to `contains`. */
  readonly exempts: ((item: unknown) => boolean) | undefined;

  constructor(plan: Plan) {
    const all = [...plan.nodes, ...plan.doubts];
    const length = Math.max(0, ...all.map((node) => childrenOf(node).prefixItems.length));
    this.prefix = Array.from({ length }, (_, index) => new Field(plan, index));
    this.rest = new Field(plan, Number.MAX_SAFE_INTEGER);
    const hasItems = plan.nodes.some(({ definition }) => definition.items);
    this.exempts = hasItems ? undefined : plan.nodes.map((node) => restOf(node, ARRAY)?.exempts).find(Boolean);
  }

  field(index: number, item: unknown): Field {
    if (index < this.prefix.length) return this.prefix[index]!;
    return this.exempts?.(item) ? planFor(ANYTHING).items.rest : this.rest;
  }
}
