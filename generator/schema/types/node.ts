/** A TypeScript type before it is written down. One node serves every variant and every module. */
import type { Code } from "../../code/code.js";
import type { Portable } from "../../code/module-scope.js";
import type { Json, SchemaObject } from "../../load/document.js";
import type { Variant } from "../context.js";
import { ANY, ARRAY, BOOLEAN, kindOfValue, type Kinds, NULL, NUMBER, OBJECT, STRING } from "./kinds.js";

/** What lies inside an object or array is worked out on demand, as it may lead back to the type around it. */
export type LazyType = () => TypeNode;

export type TypeNode =
  | { form: "basic"; name: keyof typeof BASIC_KINDS }
  | { form: "literal"; value: Json | bigint }
  | NamedType
  | ArrayType
  | ObjectType
  | { form: "union" | "intersection"; members: TypeNode[] };

export interface NamedType {
  form: "named";
  id: string;
  target: TypeNode;
  /** Whether the defaults within it are filled in at this place. */
  fills: boolean;
  /** Its properties that a schema beside it makes `readOnly`. */
  notInRequests: string[];
  /** Its required properties that a schema beside it makes `writeOnly`. */
  notInReplies: string[];
}

export interface ArrayType {
  form: "array";
  prefix: LazyType[];
  minItems: number;
  /** Undefined where nothing may follow the prefix. */
  rest: LazyType | undefined;
}

export interface ObjectType {
  form: "object";
  properties: Property[];
  /** How it was last written down. */
  printed?: Map<Variant, Portable<Code>>;
  /** The type of properties without a name of their own, where the schema speaks of them. */
  rest: LazyType | undefined;
}

export interface Property {
  name: string;
  type: LazyType;
  required: boolean;
  readOnly: boolean;
  writeOnly: boolean;
  /** The default that is filled in. */
  default: Json | undefined;
  /** Where its comment comes from. */
  notes: SchemaObject[];
}

const BASIC_KINDS = {
  unknown: ANY,
  defined: ANY,
  never: 0,
  undefined: 0,
  null: NULL,
  boolean: BOOLEAN,
  number: NUMBER,
  bigint: NUMBER,
  string: STRING,
  file: STRING,
  list: ARRAY,
  /** An object whose properties another member of the intersection gives. */
  object: OBJECT,
  record: OBJECT,
};

export const BASIC = Object.fromEntries(Object.keys(BASIC_KINDS).map((name) => [name, { form: "basic", name }])) as {
  readonly [Name in keyof typeof BASIC_KINDS]: TypeNode;
};

export function lazy(make: () => TypeNode): LazyType {
  let made: TypeNode | undefined;
  return () => (made ??= make());
}

/** The JSON types that the TypeScript type admits. */
export function kindsOfType(node: TypeNode): Kinds {
  switch (node.form) {
    case "basic":
      return BASIC_KINDS[node.name];
    case "literal":
      return typeof node.value === "bigint" || typeof node.value === "number" ? NUMBER : kindOfValue(node.value);
    case "named":
      return summaryOf(node.target).kinds;
    case "array":
      return ARRAY;
    case "object":
      return OBJECT;
    case "union":
      return node.members.reduce((kinds, member) => kinds | kindsOfType(member), 0);
    case "intersection":
      return node.members.reduce((kinds, member) => kinds & kindsOfType(member), ANY);
  }
}

/** How many alternatives the compiler makes of the type. */
function widthOf(node: TypeNode): number {
  if (node.form === "named") return summaryOf(node.target).width;
  if (node.form === "union") return node.members.reduce((sum, member) => sum + widthOf(member), 0);
  if (node.form === "intersection") return node.members.reduce((product, member) => product * widthOf(member), 1);
  return 1;
}

const summaries = new WeakMap<TypeNode, { kinds: Kinds; width: number }>();

function summaryOf(node: TypeNode): { kinds: Kinds; width: number } {
  let summary = summaries.get(node);
  if (!summary) summaries.set(node, (summary = { kinds: kindsOfType(node), width: widthOf(node) }));
  return summary;
}

export function union(nodes: readonly TypeNode[]): TypeNode {
  if (nodes.length === 1) return nodes[0]!;
  const all = new Set(nodes.flatMap((node) => (node.form === "union" ? node.members : node)));
  if (all.has(BASIC.unknown)) return BASIC.unknown;
  all.delete(BASIC.never);
  const hasNull = all.delete(BASIC.null);
  const members = [...all].filter((node) => node.form !== "literal" || !all.has(BASIC[typeof node.value as "string"]));
  if (hasNull) members.push(BASIC.null);
  return members.length > 1 ? { form: "union", members } : (members[0] ?? BASIC.never);
}

/** TypeScript multiplies out an intersection of unions: it slows down long before it gives up at 100,000. */
const MAX_WIDTH = 4096;

/** Leaves out the members that add nothing. `addsNull` tells that null is valid in any case. */
export function intersection(nodes: readonly TypeNode[], addsNull: boolean): TypeNode {
  if (nodes.length === 1) return nodes[0]!;
  if (nodes.includes(BASIC.never)) return BASIC.never;
  let members = nodes.flatMap((node) => (node.form === "intersection" ? node.members : node));
  for (let index = 0; index < members.length; index++) {
    if (!isBasic(members[index]!)) continue;
    const others = members.toSpliced(index, 1);
    const excluded = ~kindsOfType(members[index]!) & ~(addsNull ? NULL : 0);
    if (kindsOfType({ form: "intersection", members: others }) & excluded || others.length === 0) continue;
    members = others;
    index--;
  }
  let width = 1;
  members = members.filter((member) => {
    const factor = widthOf(member);
    if (width > 1 && factor > 1 && width * factor > MAX_WIDTH) return false;
    width *= factor;
    return true;
  });
  return members.length > 1 ? { form: "intersection", members } : (members[0] ?? BASIC.unknown);
}

/** Whether the type says no more than which JSON types it admits. */
function isBasic(node: TypeNode): boolean {
  return node.form === "basic" || (node.form === "union" && node.members.every(isBasic));
}

/** Whether the type can be written a second time without repeating an object's properties. */
export function isShort(node: TypeNode): boolean {
  if (node.form === "array") return node.prefix.length === 0 && (!node.rest || isShort(node.rest()));
  return "members" in node ? node.members.every(isShort) : node.form !== "object";
}
