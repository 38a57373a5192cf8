/** A schema's shape, which says how text from a URL, a header or a form becomes a typed value. */
import { matches } from "../schema/check.js";
import {
  ARRAY,
  BOOLEAN,
  KIND_OF_TYPE,
  kindOf,
  NOT_NULL,
  NULL,
  NUMBER,
  OBJECT,
  STRING,
  typesIn,
} from "../schema/kinds.js";
import { type Conjunction, conjunctionOf, restOf } from "../schema/conjunction.js";
import { childrenOf, type Node, nodeOf } from "../schema/node.js";
import { run, within } from "../schema/run.js";
import type { Schema, TypeName } from "../schema/schema.js";
import { tableOf } from "../validation/memory.js";
import type { Validator } from "../validation/validator.js";
import type { Shape } from "./operation.js";

/** One way to read text as a value. */
export interface Reading {
  readonly type: TypeName | "null" | "any";
  /** The schemas once their branches are chosen. */
  readonly chosen: Conjunction;
  /** What a value that is read this way has to meet. Empty if decoding is proof enough. */
  readonly checks: readonly Node[];
}

/** Several unions side by side multiply. Past this many readings, the later ones are left to the validator. */
const MOST_READINGS = 256;

/** In the order in which they are tried. */
export function readingsOf(nodes: readonly Node[]): Reading[] {
  const root = conjunctionOf(nodes);
  const readings = expand(root, root.nodes.filter(isUnion), nodes, [], 1);
  // Any other reading comes before null, so that the text "null" stays text where text is allowed.
  const takesAll = readings.some(({ type, checks }) => type === "any" || (type === "string" && checks.length === 0));
  const isScalar = !readings.some(({ type }) => type === "object" || type === "array");
  return root.kinds & NULL && !takesAll && isScalar
    ? [...readings, { type: "null", chosen: root, checks: [] }]
    : readings;
}

const isUnion = ({ rule }: Node): boolean => rule?.choice?.union !== undefined;

/** Whether decoding as the right type proves a value valid, once its branches are chosen. */
function isPlain(node: Node): boolean {
  const { text, number, hasArrayRules, hasObjectRules, rule, definition } = node;
  const isTagged = rule?.choice?.union?.discriminator !== undefined;
  return !(
    text ||
    number ||
    hasArrayRules ||
    hasObjectRules ||
    definition.enum ||
    isTagged ||
    (rule && !isUnion(node))
  );
}

function expand(
  chosen: Conjunction,
  [union, ...others]: readonly Node[],
  roots: readonly Node[],
  branches: readonly Node[],
  count: number,
): Reading[] {
  const outcomes = union?.rule!.choice!.outcomes;
  if (outcomes && (count === 1 || count * outcomes.length <= MOST_READINGS)) {
    const around = chosen.nodes.every(isPlain) ? [] : roots;
    return outcomes.flatMap((branch) => {
      const inner = chosen.with(branch);
      const unions = [...others, ...inner.nodes.slice(chosen.nodes.length).filter(isUnion)];
      return expand(inner, unions, [...around, ...branch], branch, count * outcomes.length);
    });
  }
  const types = typesOf(chosen);
  // Without a type, a number that is out of bounds must stay a number: as text it would be valid.
  const isSettled = chosen.nodes.every(isPlain) || (branches.length === 0 && types.includes("any"));
  return types.map((type) => ({ type, chosen, checks: isSettled ? [] : roots }));
}

/** In the order in which the schema names them, and else the strictest first. */
function typesOf({ nodes, intendedKinds }: Conjunction): Reading["type"][] {
  const containers = intendedKinds & (ARRAY | OBJECT);
  const isUntyped = nodes.every(({ definition }) => !definition.type && !definition.enum);
  if (
    isUntyped &&
    (intendedKinds & NOT_NULL) === NOT_NULL &&
    !nodes.some((node) => node.hasObjectRules && node.hasArrayRules)
  ) {
    const isBounded = nodes.some(
      ({ definition: d }) =>
        (d.minimum ?? d.maximum ?? d.exclusiveMinimum ?? d.exclusiveMaximum ?? d.multipleOf) !== undefined,
    );
    return isBounded ? ["number", "any"] : ["any"];
  }
  const kinds =
    isUntyped && containers && intendedKinds & STRING && intendedKinds & NUMBER ? containers : intendedKinds;
  const values = nodes.flatMap(({ definition }) => definition.enum ?? []);
  const isWhole = values.length > 0 && values.every((value) => typeof value !== "number" || Number.isInteger(value));
  const declared = nodes.flatMap(({ definition }) => definition.type ?? []).map((type) => KIND_OF_TYPE[type]);
  const order = new Set([...values.map(kindOf), ...declared, BOOLEAN, NUMBER, ARRAY, OBJECT, STRING]);
  return [...order].flatMap((kind) => typesIn(kind & kinds, isWhole || nodes.some(({ isInteger }) => isInteger)));
}

/** A multipart body's files are its fields, and the items of its fields. Anything deeper is sent as JSON. */
type Level = "body" | "field" | "item" | undefined;

export function shapeOf(schema: Schema, isMultipart: boolean = false): Shape {
  const known = new Map<string, Shape>();

  /** Of a value that meets one of the `alternatives`. */
  function choose(alternatives: readonly (readonly Node[])[], level: Level): Shape {
    const readings = alternatives.flatMap(readingsOf);
    const shapes = readings.map((reading) => shapeOfReading(reading, level));
    const last = shapes.at(-1) ?? "any";
    // The first reading that decodes and is valid wins, so the last needs no check.
    const count = shapes.findLastIndex((shape) => shape !== last) + 1;
    const options = readings
      .slice(0, count)
      .map(({ checks }, index) => ({ shape: shapes[index]!, validate: verdictOf(checks) }));
    return count === 0 ? last : { anyOf: [...options, { shape: last }] };
  }

  /** A schema may contain itself, so what is below is worked out only when a value gets there. */
  function inner(alternatives: readonly (readonly Node[])[], level: Level): Shape {
    const key = `${level} ${alternatives.map((nodes) => nodes.map(({ id }) => id)).join("|")}`;
    if (!known.has(key)) {
      const isFlat = alternatives.flat().every(({ kinds }) => !(kinds & (ARRAY | OBJECT)));
      const isAnything =
        alternatives.length === 1 && alternatives[0]!.every((node) => node.kinds >= NOT_NULL && !node.descends);
      known.set(key, isFlat || isAnything ? choose(alternatives, level) : () => choose(alternatives, level));
    }
    return known.get(key)!;
  }

  function shapeOfReading({ type, chosen }: Reading, level: Level): Shape {
    const { nodes } = chosen;
    if (type !== "array" && type !== "object") {
      const isFile = (level === "field" || level === "item") && nodes.some(({ definition }) => definition.file);
      if (isFile && (type === "string" || type === "any")) return "file";
      return type === "integer" && nodes.some(({ isBigint }) => isBigint) ? "bigint" : type;
    }
    const key = `${type} ${level} ${chosen.key}`;
    if (!known.has(key)) known.set(key, type === "array" ? listShape(chosen, level) : objectShape(chosen, level));
    return known.get(key)!;
  }

  function listShape(chosen: Conjunction, outer: Level): Shape {
    const level = outer && outer !== "item" ? "item" : undefined;
    const at = (index: number): Shape => inner([chosen.member(index).nodes], level);
    const length = Math.max(0, ...chosen.nodes.map((node) => childrenOf(node).prefixItems.length));
    return { items: at(length), prefixItems: length > 0 ? Array.from({ length }, (_, index) => at(index)) : undefined };
  }

  function objectShape(chosen: Conjunction, outer: Level): Shape {
    const level = outer === "body" ? "field" : undefined;
    const children = chosen.nodes.map(childrenOf);
    const isDescribed = (name: string): boolean =>
      children.some(({ byName }) => byName.has(name) && !byName.get(name)!.node.definition.isOnlyRequired);
    const names = [...chosen.names].filter((name) => isDescribed(name) || chosen.discriminators.includes(name));
    const patterns = children.flatMap((each) => each.patterns.map(({ node }) => [node]));
    const additional = children.flatMap((each) => each.additional ?? []);
    const unevaluated = chosen.nodes.flatMap((node) => restOf(node, OBJECT)?.node() ?? []);
    const rest = additional.length > 0 ? additional : unevaluated;
    const others = [...patterns, ...(patterns.length + rest.length > 0 ? [rest] : [])];
    const possible = others.filter((nodes) => nodes.every(({ kinds }) => kinds !== 0));
    return {
      properties: Object.fromEntries(names.map((name) => [name, inner([chosen.member(name).nodes], level)])),
      rest: possible.length > 0 ? inner(possible, level) : undefined,
    };
  }

  return choose([[nodeOf(schema)]], isMultipart ? "body" : undefined);
}

const NOT_VALID = [{ pointer: "", message: "is not valid" }];

function verdictOf(checks: readonly Node[]): Validator | undefined {
  return checks.length === 0
    ? undefined
    : (value, context) => (within(context, meetsAll, checks, value, 0) ? undefined : NOT_VALID);
}

/** Each level of a nested value is asked about in turn, so the verdicts are kept for as long as its decoding lasts. */
function meetsAll(checks: readonly Node[], value: unknown): boolean {
  run.tables = tableOf(meetsAll);
  return checks.every((node) => matches(node, value));
}
