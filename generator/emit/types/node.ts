/** A TypeScript type before it is written down. One node serves every variant and every module. */
import type { Json } from "../../load/document.js";
import type { Codec } from "../../schema/boundary.js";
import type { Annotations, Property } from "../../schema/form.js";
import { memoise } from "../../schema/memoise.js";

/** What lies inside an object or array is worked out on demand, as it may lead back to the type around it. */
export type LazyType = () => TypeNode;

export type TypeNode =
  | { is: "basic"; name: (typeof BASIC_NAMES)[number] }
  | { is: "literal"; value: Json | bigint }
  | { is: "codec"; codec: Codec }
  | NamedType
  /** The type of a base's property, which is `type`, for where it is too long to repeat. */
  | { is: "member"; of: NamedType; name: string; type: TypeNode; withoutNull: boolean }
  | ArrayType
  | ObjectType
  | { is: "union"; members: TypeNode[] }
  /** With `isInterface`, the members are named types and at most one object, which may extend them. */
  | { is: "intersection"; members: TypeNode[]; isInterface?: boolean };

export interface NamedType {
  is: "named";
  id: string;
  target: TypeNode;
  /** Whether the defaults within it are filled in at this place. */
  fills: boolean;
  withoutNull: boolean;
  /** Whether it declares every variant that differs: a request leads to it, or `legacyExports` is on. */
  hasAllVariants: boolean;
  /** Its properties that the schemas beside it replace or excuse. */
  notInRequests: readonly string[];
  notInReplies: readonly string[];
}

export interface ArrayType {
  is: "array";
  prefix: LazyType[];
  minItems: number;
  /** Undefined where nothing may follow the prefix. */
  rest: LazyType | undefined;
}

export interface ObjectType {
  is: "object";
  properties: PropertyType[];
  /** The type of properties without a name of their own, where the schema speaks of them. */
  rest: LazyType | undefined;
  /** Those of them whose names start alike. */
  prefixed?: { prefix: string; type: LazyType } | undefined;
}

export interface PropertyType {
  name: string;
  type: LazyType;
  required: boolean;
  readOnly: boolean;
  writeOnly: boolean;
  /** Whether a branch beside it marks it `readOnly`, so that a view may not get it though it is required. */
  mayBeDropped?: boolean;
  /** Whether a request that lacks it gets a default. */
  isFilled: boolean;
  /** Whether a view may give null for it in a reply, which then leaves it out. */
  omitsNull?: boolean;
  /** What the description says of it. */
  source: Property;
  notes: Pick<Annotations, "description" | "deprecated"> | undefined;
}

const BASIC_NAMES = [
  ...(["unknown", "never", "undefined", "null", "boolean", "number", "bigint", "string", "file", "list"] as const),
  // Anything but `undefined`.
  "defined",
  // An object whose properties another member of the intersection gives.
  "object",
  // A free-form object.
  "record",
  // Beside literals, which a plain `string` or `number` would swallow.
  "otherString",
  "otherNumber",
] as const;

export const BASIC = Object.fromEntries(BASIC_NAMES.map((name) => [name, { is: "basic", name }])) as {
  readonly [Name in (typeof BASIC_NAMES)[number]]: TypeNode;
};

export function lazy(make: () => TypeNode): LazyType {
  // Once it has run, `make` is let go with all that it holds.
  let state: LazyType | TypeNode = make;
  return () => (typeof state === "function" ? (state = state()) : state);
}

export function admitsNull(node: TypeNode): boolean {
  if (node.is === "named") return !node.withoutNull && targetAdmitsNull(node.target);
  if (node.is === "union") return node.members.some(admitsNull);
  if (node.is === "intersection") return node.members.every(admitsNull);
  return node === BASIC.null || node === BASIC.unknown || node === BASIC.defined;
}

const targetAdmitsNull = memoise(admitsNull);

/** The values that a type lists, by itself or by its alternatives. */
export function literalsOf(node: TypeNode): (Json | bigint)[] {
  if (node.is === "named") return literalsOfTarget(node.target);
  return node.is === "literal" ? [node.value] : node.is === "union" ? node.members.flatMap(literalsOf) : [];
}

const literalsOfTarget = memoise((target: TypeNode) => [...new Set(literalsOf(target))]);

export function union(nodes: readonly TypeNode[]): TypeNode {
  if (nodes.length === 1) return nodes[0]!;
  const all = new Set(nodes.flatMap((node) => (node.is === "union" ? node.members : node)));
  if (all.has(BASIC.unknown)) return BASIC.unknown;
  all.delete(BASIC.never);
  const hasNull = all.delete(BASIC.null);
  for (const [kind, other] of OPEN_KINDS) {
    if (!all.has(BASIC[kind])) continue;
    if (![...all].some((node) => literalsOf(node).some((value) => typeof value === kind))) continue;
    all.delete(BASIC[kind]);
    all.delete(other);
    all.add(other);
  }
  const members = [...all].filter((node) => node.is !== "literal" || !all.has(BASIC[typeof node.value as "boolean"]));
  if (hasNull) members.push(BASIC.null);
  return members.length > 1 ? { is: "union", members } : (members[0] ?? BASIC.never);
}

const OPEN_KINDS = [
  ["string", BASIC.otherString],
  ["number", BASIC.otherNumber],
] as const;

/** TypeScript multiplies out an intersection of unions: it slows down long before it gives up at 100,000. */
const MAX_WIDTH = 4096;

/** How many alternatives the compiler makes of the type. */
function widthOf(node: TypeNode): number {
  if (node.is === "named") return widthOfTarget(node.target);
  if (node.is === "union") return node.members.reduce((sum, member) => sum + widthOf(member), 0);
  if (node.is === "intersection") return node.members.reduce((product, member) => product * widthOf(member), 1);
  return 1;
}

const widthOfTarget = memoise(widthOf);

/** Leaves out the members that add nothing. A bare `object` is one, as those beside it are objects too. */
export function intersection(nodes: readonly TypeNode[]): TypeNode {
  if (nodes.length === 1) return nodes[0]!;
  if (nodes.includes(BASIC.never)) return BASIC.never;
  const all = new Set(nodes.flatMap((node) => (node.is === "intersection" ? node.members : node)));
  all.delete(BASIC.unknown);
  if (all.size > 1) all.delete(BASIC.object);
  let width = 1;
  const members = [...all].filter((member) => {
    const factor = widthOf(member);
    if (width > 1 && factor > 1 && width * factor > MAX_WIDTH) return false;
    width *= factor;
    return true;
  });
  return members.length > 1 ? { is: "intersection", members } : (members[0] ?? BASIC.unknown);
}

/** Whether the type can be written a second time without repeating an object's properties. */
export function isShort(node: TypeNode): boolean {
  if (node.is === "array") return node.prefix.length === 0 && (!node.rest || isShort(node.rest()));
  return "members" in node ? node.members.every(isShort) : node.is !== "object";
}
