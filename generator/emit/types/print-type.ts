/** Writes a type down for one variant and one module. */
import { block, Code, code, indent, join, LINE_WIDTH, list } from "../../code/code.js";
import { comment, literal, typeKey } from "../../code/escape.js";
import type { ModuleScope } from "../../code/module-scope.js";
import type { Json } from "../../load/document.js";
import type { Variant } from "../../schema/context.js";
import type { Layout } from "../layout.js";
import type { ArrayType, NamedType, ObjectType, PropertyType, TypeNode } from "./node.js";
import { admitsNull, BASIC, isShort, union } from "./node.js";
import { hasVariants, plainestVariant } from "./variants.js";

export interface Target {
  variant: Variant;
  scope: ModuleScope;
  layout: Layout | undefined;
  /** Whether a file is one that a client sends, which needs no name. */
  takesBlobs?: boolean;
}

/** Leaves a line room for indentation and a name. */
const ROOM = LINE_WIDTH - 35;

const BASIC_CODE = {
  unknown: code`unknown`,
  never: code`never`,
  undefined: code`undefined`,
  null: code`null`,
  boolean: code`boolean`,
  number: code`number`,
  bigint: code`bigint`,
  string: code`string`,
  file: code`File`,
  list: code`unknown[]`,
  object: code`object`,
  otherString: code`(string & {})`,
  otherNumber: code`(number & {})`,
  // An index signature may refer to its own type, which `Record` may not.
  record: code`{ [key: string]: unknown }`,
};

export const VARIANT_NAMES = { input: code`Input`, filled: code`Filled` } as const;

export function printType(node: TypeNode, target: Target): Code {
  switch (node.is) {
    case "basic":
      if (node === BASIC.record && target.variant === "reply") return target.scope.runtimeType("AnyObject");
      if (node === BASIC.file && target.takesBlobs) return code`Blob`;
      return node.name === "defined" ? target.scope.runtimeType("Defined") : BASIC_CODE[node.name];
    case "codec":
      return node.codec === "Date" ? code`Date` : target.scope.fromUser(node.codec, true);
    case "member": {
      const member = code`Required<${printNamed(node.of, target)}>[${literal(node.name)}]`;
      return node.withoutNull && target.variant === "reply" ? code`NonNullable<${member}>` : member;
    }
    case "literal":
      return printLiteral(node.value);
    case "named":
      return printNamed(node, target);
    case "array":
      return printArray(node, target);
    case "object":
      return printObject(node, target);
    case "intersection":
      return join(
        node.members.map((member) => printOperand(member, target)),
        " & ",
      );
    case "union": {
      const members = printAlternatives(node.members, target);
      return isTooLong(members) ? code`(${stacked(members)}\n)` : join(members, " | ");
    }
  }
}

/** For the place after a colon or an equals sign: starts with a space, or with a new line for a long union. */
export function printAssigned(node: TypeNode, target: Target): Code {
  if (node.is !== "union") return code` ${printType(node, target)}`;
  const members = printAlternatives(node.members, target);
  return isTooLong(members) ? stacked(members) : code` ${join(members, " | ")}`;
}

function printAlternatives(nodes: readonly TypeNode[], target: Target): Code[] {
  const members = new Map<string, Code>();
  for (const node of nodes) {
    const member = printType(node, target);
    const isFactored = node.is === "intersection";
    members.set(member.toString(), isFactored ? code`(${member})` : member);
  }
  return [...members.values()];
}

/** One member that spans lines takes the others along: `{ … } | null`. */
function isTooLong(members: readonly Code[]): boolean {
  const tall = members.filter((member) => member.isMultiline).length;
  const width = members.reduce((sum, member) => sum + (member.isMultiline ? 0 : member.length + 3), 0);
  return members.length > 1 && (tall > 1 || width > ROOM);
}

function stacked(members: readonly Code[]): Code {
  const lines = members.map((member) => Code.trusted(`|${indent(member).toString().slice(1)}`));
  return code`\n${indent(join(lines, "\n"))}`;
}

/** In parentheses where it would otherwise come apart beside `&`, `[]` or `?`. */
function printOperand(node: TypeNode, target: Target): Code {
  if (node.is === "intersection") return code`(${printType(node, target)})`;
  if (node.is !== "union") return printType(node, target);
  const members = printAlternatives(node.members, target);
  if (members.length === 1) return members[0]!;
  return isTooLong(members) ? code`(${stacked(members)}\n)` : code`(${join(members, " | ")})`;
}

function printLiteral(value: Json | bigint): Code {
  if (Array.isArray(value)) return list("[]", value.map(printLiteral));
  if (typeof value !== "object" || value === null) return literal(value);
  const members = Object.entries(value).map(([name, item]) => code`${typeKey(name)}: ${printLiteral(item)};`);
  return braces(members.length > 0 ? members : [code`[key: string]: never;`]);
}

function printNamed(node: NamedType, { variant, scope }: Target): Code {
  const wanted = variant === "filled" && !node.fills ? "input" : variant;
  const plainest = wanted !== "reply" && hasVariants(node) ? plainestVariant(node.target, wanted) : "reply";
  const name = scope.definition(node.id, "type");
  const whole = plainest === "reply" ? name : code`${name}.${VARIANT_NAMES[plainest]}`;
  const type = node.withoutNull ? code`NonNullable<${whole}>` : whole;
  const leftOut = variant === "reply" ? node.notInReplies : node.notInRequests;
  if (leftOut.length === 0) return type;
  return code`${scope.runtimeType("Without")}<${type}, ${join(leftOut.map(literal), " | ")}>`;
}

function printArray({ prefix, minItems, rest }: ArrayType, target: Target): Code {
  const repeated = rest && code`${printOperand(rest(), target)}[]`;
  if (prefix.length === 0 && repeated) return repeated;
  const items = prefix.map((item, index) =>
    index < minItems ? printType(item(), target) : code`${printOperand(item(), target)}?`,
  );
  return list("[]", repeated ? [...items, code`...${repeated}`] : items);
}

function printObject(node: ObjectType, target: Target): Code {
  const members = printMembers(node, target);
  if (members.length === 0) return BASIC_CODE.object;
  // A team's partial may end its line with a comment.
  return target.layout?.typeProperty && !members.every(isOneStatement) ? block(members) : braces(members);
}

const isOneStatement = (member: Code): boolean => /^[^/]*;$/.test(member.toString());

/** Members, each with its semicolon: on one line where they fit. */
function braces(members: readonly Code[]): Code {
  const width = members.reduce((sum, member) => sum + member.length + 1, 2);
  if (width > ROOM - 15 || members.some((member) => member.isMultiline)) return block(members);
  return Code.trusted(`{ ${members.join(" ").slice(0, -1)} }`);
}

function isOptional(property: PropertyType, variant: Variant): boolean {
  if (variant === "reply") return !property.required || property.writeOnly;
  if (property.mayBeDropped) return true;
  return !property.required && (variant === "input" || !property.isFilled);
}

export function printMembers({ properties, rest, prefixed }: ObjectType, target: Target): Code[] {
  const visible = target.variant === "reply" ? properties : properties.filter(({ readOnly }) => !readOnly);
  const members = visible.map((property) => printProperty(property, target));
  if (!rest) return members;
  if (prefixed) {
    const key = Code.trusted(`\`${prefixed.prefix}\${string}\``);
    members.push(code`[key: ${key}]:${printAssigned(prefixed.type(), target)};`);
  }

  // TypeScript holds the named properties to the index signature too.
  const type = union([rest(), ...visible.map((property) => outline(typeIn(property, target.variant)))]);
  const mayBeMissing = type !== BASIC.unknown && visible.some((property) => isOptional(property, target.variant));
  return [
    ...members,
    code`[key: string]:${printAssigned(mayBeMissing ? union([type, BASIC.undefined]) : type, target)};`,
  ];
}

/** A type that is at least as wide, and does not repeat an object's properties. */
function outline(node: TypeNode): TypeNode {
  if (isShort(node)) return node;
  if (node.is === "union") return union(node.members.map(outline));
  const isContainer = (one: TypeNode): boolean => one.is === "object" || one.is === "array";
  return (node.is === "intersection" ? node.members : [node]).some(isContainer) ? BASIC.object : BASIC.unknown;
}

function typeIn({ type, omitsNull }: PropertyType, variant: Variant): TypeNode {
  return omitsNull && variant === "reply" && !admitsNull(type()) ? union([type(), BASIC.null]) : type();
}

/** What partials/type-property.hbs prints, or else a team's override of it. */
export function printProperty(property: PropertyType, target: Target): Code {
  const { name, notes, writeOnly, source } = property;
  const { variant, layout } = target;
  const key = typeKey(name);
  const optional = isOptional(property, variant);
  const assigned = printAssigned(typeIn(property, variant), target);
  const doc = comment(
    [notes?.description, writeOnly && variant === "reply" ? "Never sent." : undefined],
    notes?.deprecated,
  );
  if (layout?.typeProperty) {
    const type = Code.trusted(assigned.toString().replace(/^ /, ""));
    return layout.typeProperty({ name, doc, key, optional, type, variant }, source);
  }
  const line = optional ? code`${key}?:${assigned};` : code`${key}:${assigned};`;
  return doc.length === 0 ? line : code`${doc}\n${line}`;
}
