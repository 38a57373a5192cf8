/** A schema made ready for use. All nodes have one layout, which keeps the functions that walk them fast. */
import type { Result } from "./failure.js";
import { ALL, KIND_OF_TYPE, kindOf, NOT_NULL, NULL } from "./kinds.js";
import {
  type AnyCodec,
  type ByName,
  type Definition,
  definitionOf,
  type Format,
  type Schema,
  schemaOf,
} from "./schema.js";

/** A keyword whose code is bundled only where it is used. */
export interface Rule {
  check(value: unknown, owner: Node): Result;
  /** The kinds that can meet it, if not all. */
  readonly kinds?: number;
  /** Whether it looks at no property or item with a schema. */
  readonly isFlat?: boolean;
  readonly choice?: Choice;
  readonly rest?: RestRule;
}

/** A schema that is one rule. */
export const ruled = (rule: () => Rule): Schema => schemaOf({ rule });

/** A union or a condition: which of its outcomes describe a value depends on that value. */
export interface Choice {
  readonly outcomes: readonly Outcome[];
  /** Those that may apply. For a condition they do; several branches of a union still have to be tried. */
  candidates(value: unknown): readonly Outcome[];
  /** Whether an outcome does more than constrain a value whose properties have these names. */
  matters(names: ReadonlySet<string>): boolean;
  /** The functions of choices.ts. The reader and the writer find them here, so a bundle without choices lacks them. */
  readonly settling: object;
  readonly union?: {
    /** The property that a `discriminator` names. */
    readonly discriminator: string | undefined;
    /** The property by which it finds an object's candidates. */
    readonly tag: string | undefined;
    /** The fault of a value that has no candidates. */
    refuse(value: unknown, mentionsNull: boolean): NonNullable<Result>;
  };
}

/** The schemas that apply together. A branch is one. */
export type Outcome = readonly Node[];

/** `unevaluatedProperties` or `unevaluatedItems`. */
export interface RestRule {
  readonly kind: number;
  node(): Node;
  readonly patterns: readonly RegExp[];
  /** Whether what is evaluated depends on the branches that the value meets. */
  readonly dependsOnValue: boolean;
  /** Whether it applies to a key, given whether another keyword that applies to the value describes that key. */
  appliesTo(key: string | number, isDescribed: boolean): boolean;
  /** Whether an item is evaluated by `contains`. */
  readonly exempts: ((item: unknown) => boolean) | undefined;
}

export interface Property {
  readonly name: string;
  readonly node: Node;
  readonly isRequired: boolean;
  /** Whether every object inherits the name, as with `constructor`. */
  readonly isInherited: boolean;
  readonly default: unknown;
}

/** The schemas of a value's properties and items. */
export interface Children {
  readonly properties: readonly Property[];
  readonly byName: ReadonlyMap<string, Property>;
  readonly patterns: readonly { readonly pattern: RegExp; readonly node: Node }[];
  readonly additional: Node | undefined;
  readonly names: Node | undefined;
  readonly prefixItems: readonly Node[];
  readonly items: Node | undefined;
}

export interface TextRules {
  readonly minLength: number;
  readonly maxLength: number;
  readonly patterns: readonly { readonly source: string; readonly pattern: RegExp }[];
  readonly formats: readonly (string | Format)[];
}

export interface NumberRules {
  readonly minimum: number;
  readonly maximum: number;
  readonly exclusiveMinimum: number | undefined;
  readonly exclusiveMaximum: number | undefined;
  readonly multipleOf: readonly number[];
  readonly formats: readonly string[];
}

let nextId = 0;

export class Node {
  id: number = nextId++;
  readonly definition: Definition;
  /** The kinds that `type` allows. */
  types: number;
  /** The kinds that a valid value may have. */
  kinds: number;
  /** Null is valid, whatever else is said. */
  isNullable: boolean = false;
  /** Whether a message on a wrong type ends in "or null". */
  mentionsNull: boolean = false;
  readonly isInteger: boolean;
  readonly isBigint: boolean;
  readonly codec: AnyCodec | undefined;
  /** Every valid value, where all are scalars. */
  readonly scalars: ReadonlySet<unknown> | undefined;
  /** Every valid value, where some are not. */
  readonly values: readonly unknown[] | undefined;
  readonly hasType: boolean;
  readonly isBinary: boolean;
  readonly minItems: number;
  readonly maxItems: number;
  readonly countsProperties: boolean;
  readonly text: TextRules | undefined;
  readonly number: NumberRules | undefined;
  /** Whether any keyword speaks of an object, or of an array. */
  readonly hasObjectRules: boolean;
  readonly hasArrayRules: boolean;
  readonly allOf: readonly Node[];
  readonly rule: Rule | undefined;
  /** Whether there is more to check than the keywords of the value's own kind. */
  readonly isComposed: boolean;
  /** Whether it looks at properties or items, and whether several of its parts do. */
  readonly descends: boolean;
  readonly forks: boolean;
  /** Every circle of schemas passes one that a reference leads to. */
  isReferred: boolean = false;
  readOnly: boolean;
  writeOnly: boolean;
  fillsDefaults: boolean = true;
  /** Set by `childrenOf` and `traitsOf`. */
  children: Children | undefined = undefined;
  traits: number | undefined = undefined;

  constructor(definition: Definition) {
    const { type, enum: values, properties = {} } = definition;
    this.definition = definition;
    this.types = type ? type.reduce((kinds, name) => kinds | KIND_OF_TYPE[name], 0) : ALL;
    this.isInteger = !!type?.includes("integer") && !type.includes("number");
    this.isBigint = !!definition.bigint;
    this.codec = definition.codec;
    this.scalars = values?.every((value) => typeof value !== "object") ? new Set(values) : undefined;
    this.values = values;
    this.hasType = type !== undefined;
    this.isBinary = !!definition.binary;
    this.minItems = definition.minItems ?? 0;
    this.maxItems = definition.maxItems ?? Infinity;
    this.countsProperties = (definition.minProperties ?? definition.maxProperties) !== undefined;
    this.text = textRulesOf(definition);
    this.number = numberRulesOf(definition);
    const hasProperties =
      Object.keys(properties).length > 0 ||
      (definition.patternProperties ?? definition.additionalProperties ?? definition.propertyNames) !== undefined;
    const hasItems = (definition.items ?? definition.prefixItems) !== undefined;
    this.hasObjectRules = hasProperties || this.countsProperties;
    this.hasArrayRules = hasItems || (definition.minItems ?? definition.maxItems) !== undefined;

    const allOf = (this.allOf = definition.allOf?.map(nodeOf) ?? []);
    const rule = (this.rule = definition.rule?.() as Rule | undefined);
    this.isComposed = allOf.length > 0 || rule !== undefined;
    const descending = [hasProperties || hasItems, rule && !rule.isFlat, ...allOf.map(({ descends }) => descends)];
    const count = descending.filter(Boolean).length;
    this.descends = count > 0;
    this.forks = count > 1 || Object.keys(definition.patternProperties ?? {}).length > 1;

    const listed = values ? values.reduce((kinds: number, value) => kinds | kindOf(value), 0) : ALL;
    this.kinds = allOf.reduce((kinds, member) => kinds & member.kinds, this.types & listed & (rule?.kinds ?? ALL));
    const branches = rule?.choice?.union ? rule.choice.outcomes : [];
    const hasMark = (mark: "readOnly" | "writeOnly"): boolean =>
      !!definition[mark] ||
      allOf.some((member) => member[mark]) ||
      (branches.length > 0 && branches.every(([branch]) => branch![mark]));
    this.readOnly = hasMark("readOnly");
    this.writeOnly = hasMark("writeOnly");
  }
}

const nodes = /* @__PURE__ */ new WeakMap<Definition, Node>();

export function nodeOf(schema: Schema): Node {
  const definition = definitionOf(schema);
  let node = nodes.get(definition);
  if (!node) nodes.set(definition, (node = definition.target ? unwrap(definition) : new Node(definition)));
  return node;
}

function unwrap({ target, nullable, readOnly, writeOnly, fillsDefaults }: Definition): Node {
  if (typeof target === "function") return Object.assign(nodeOf(target()), { isReferred: true });
  const inner = nodeOf(target!);
  if ((nullable ?? readOnly ?? writeOnly ?? fillsDefaults) === undefined) return inner;
  const node = Object.assign(new Node({}), inner, { id: nextId++, traits: undefined });
  if (nullable !== undefined) {
    node.isNullable = nullable;
    node.mentionsNull = nullable && (inner.mentionsNull || !inner.isReferred);
    node.kinds = nullable ? node.kinds | NULL : node.kinds & NOT_NULL;
    node.types &= NOT_NULL;
  }
  node.readOnly ||= !!readOnly;
  node.writeOnly ||= !!writeOnly;
  node.fillsDefaults &&= fillsDefaults ?? true;
  return node;
}

const childrenByDefinition = /* @__PURE__ */ new WeakMap<Definition, Children>();

/** Made at first use, since children may lead back to their parent, and to most of a large description. */
export function childrenOf(node: Node): Children {
  if (node.children) return node.children;
  const { definition } = node;
  if (!childrenByDefinition.has(definition)) childrenByDefinition.set(definition, link(definition));
  return (node.children = childrenByDefinition.get(definition)!);
}

function link(definition: Definition): Children {
  const { additionalProperties, propertyNames, items } = definition;
  const entriesOf = (schemas: ByName<Schema> = {}): [string, Schema][] => Object.entries(schemas);
  const properties = entriesOf(definition.properties).map(([name, schema]) => ({
    name,
    node: nodeOf(schema),
    isRequired: !definitionOf(schema).optional,
    isInherited: name in Object.prototype,
    default: definitionOf(schema).default,
  }));
  return {
    properties,
    byName: new Map(properties.map((property) => [property.name, property])),
    patterns: entriesOf(definition.patternProperties).map(([source, schema]) => ({
      pattern: regExpOf(source),
      node: nodeOf(schema),
    })),
    additional: additionalProperties && nodeOf(additionalProperties),
    names: propertyNames && nodeOf(propertyNames),
    prefixItems: definition.prefixItems?.map(nodeOf) ?? [],
    items: items && nodeOf(items),
  };
}

/** The node and the members of its `allOf`, members first, each once. */
export function flatten(node: Node, into: Set<Node> = new Set()): Set<Node> {
  if (into.has(node)) return into;
  for (const member of node.allOf) flatten(member, into);
  return into.add(node);
}

/** The node, and all that may describe the same value. */
export function inPlace(nodesGiven: Iterable<Node>): Set<Node> {
  const found = new Set(nodesGiven);
  for (const { allOf, rule } of found) {
    for (const node of [...allOf, ...(rule?.choice?.outcomes.flat() ?? [])]) found.add(node);
  }
  return found;
}

/** The schemas that describe the node's own properties and items. */
export function partsOf(node: Node): Node[] {
  const { properties, patterns, additional, prefixItems, items } = childrenOf(node);
  const parts = [...properties, ...patterns].map((part) => part.node);
  return [...parts, additional, ...prefixItems, items, node.rule?.rest?.node()].filter((part) => part !== undefined);
}

export const ANYTHING: Schema = /* @__PURE__ */ schemaOf({});

export const formatsOf = ({ format = [] }: Definition): (string | Format)[] => [format].flat();

export const nameOf = (format: string | Format): string => (typeof format === "string" ? format : format.name);

/** In Unicode mode where the pattern compiles in it. */
export function regExpOf(source: string): RegExp {
  try {
    return new RegExp(source, "u");
  } catch {
    return new RegExp(source);
  }
}

function textRulesOf(definition: Definition): TextRules | undefined {
  const { minLength = 0, maxLength = Infinity, pattern = [] } = definition;
  const patterns = [pattern].flat().map((source) => ({ source, pattern: regExpOf(source) }));
  const formats = formatsOf(definition).filter((format) => !/^(binary|int32|int64)$/.test(nameOf(format)));
  const isFree = minLength === 0 && maxLength === Infinity && patterns.length + formats.length === 0;
  return isFree ? undefined : { minLength, maxLength, patterns, formats };
}

function numberRulesOf(definition: Definition): NumberRules | undefined {
  const { minimum = -Infinity, maximum = Infinity, exclusiveMinimum, exclusiveMaximum } = definition;
  const multipleOf = [definition.multipleOf ?? []].flat();
  const formats = formatsOf(definition).filter((format) => typeof format === "string" && format !== "binary");
  const bound = definition.minimum ?? definition.maximum ?? exclusiveMinimum ?? exclusiveMaximum;
  if (bound === undefined && multipleOf.length + formats.length === 0) return undefined;
  return { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf, formats: formats as string[] };
}
