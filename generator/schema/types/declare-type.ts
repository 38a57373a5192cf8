/** The declarations in a named schema's own module. */
import { block, type Code, code, join } from "../../code/code.js";
import { comment } from "../../code/escape.js";
import type { ModuleScope } from "../../code/module-scope.js";
import { targetOf } from "../conjuncts.js";
import type { SchemaContext } from "../context.js";
import { typeOfSchema } from "./build-type.js";
import type { NamedType, ObjectType, TypeNode } from "./node.js";
import { splitParts } from "./parts.js";
import { printAssigned, printMembers, printNamed, printProperty, type Target, VARIANT_NAMES } from "./print-type.js";
import { isChangedByDefaults, plainestVariant } from "./variants.js";

/** A type as an interface has it. The compiler checks an interface once, but an intersection at each use. */
interface Heritage {
  bases: NamedType[];
  own: ObjectType | undefined;
  /** Of all its properties. */
  names: string[];
  isIndexed: boolean;
}

function heritageOf(node: TypeNode): Heritage | undefined {
  const heritage: Heritage = { bases: [], own: undefined, names: [], isIndexed: false };
  const members = node.form === "intersection" ? node.members : [node];
  for (const member of members) {
    if (member.form === "object" && !heritage.own) {
      heritage.own = member;
      heritage.names.push(...member.properties.map(({ name }) => name));
      heritage.isIndexed ||= member.rest !== undefined;
    } else if (member.form === "named") {
      const base = heritageOf(member.target);
      if (!base || member.notInRequests.length + member.notInReplies.length > 0) return undefined;
      heritage.bases.push(member);
      heritage.names.push(...base.names);
      heritage.isIndexed ||= base.isIndexed;
    } else return undefined;
  }
  // An interface's bases must agree on what they share, and its own members replace theirs instead of narrowing them.
  const overlaps = heritage.isIndexed || new Set(heritage.names).size < heritage.names.length;
  return members.length > 1 && overlaps ? undefined : heritage;
}

function declare(name: Code, node: TypeNode, target: Target): Code {
  const heritage = node.form === "named" ? undefined : heritageOf(node);
  const members = heritage?.own ? printMembers(heritage.own, target) : [];
  if (!heritage || heritage.bases.length + members.length === 0) {
    return code`type ${name} =${printAssigned(node, target)};`;
  }
  const bases = heritage.bases.map((base) => printNamed(base, target));
  const clause = bases.length === 0 ? code`` : code` extends ${join(bases, ", ")}`;
  return code`interface ${name}${clause} ${block(members)}`;
}

/** An object's filled type lists only what the defaults change. */
function declareFilled(unfilled: Code, node: TypeNode, scope: ModuleScope): Code {
  const target: Target = { variant: "filled", scope };
  if (node.form !== "object" || node.rest) return declare(VARIANT_NAMES.filled, node, target);
  const members = node.properties.filter(isChangedByDefaults).map((property) => printProperty(property, target));
  return code`interface ${VARIANT_NAMES.filled} extends ${unfilled} ${block(members)}`;
}

/** The exported, commented declarations of a definition's module: its type, and the variants that differ from it. */
export function definitionTypes(id: string, scope: ModuleScope, context: SchemaContext): Code {
  const schema = targetOf(id, context);
  const node = typeOfSchema(schema, context);
  const name = scope.definition(id, "type");
  const hasInput = plainestVariant(node, "input") === "input";
  const hasFilled = plainestVariant(node, "filled") === "filled";
  // Within the namespace these names would hide imported types that have them too.
  if (hasInput) scope.claim(VARIANT_NAMES.input.toString());
  if (hasFilled) scope.claim(VARIANT_NAMES.filled.toString());

  const notes = splitParts([schema], context, () => false).parts;
  const text = comment(
    [notes.findLast((note) => note.description)?.description],
    notes.some((note) => note.deprecated),
  );
  const declaration = code`export ${declare(name, node, { variant: "reply", scope })}`;
  const main = text.length === 0 ? declaration : code`${text}\n${declaration}`;

  const variants: Code[] = [];
  if (hasInput) {
    const input = declare(VARIANT_NAMES.input, node, { variant: "input", scope });
    variants.push(code`/** As a client sends it. */\n${input}`);
  }
  if (hasFilled) {
    const filled = declareFilled(hasInput ? VARIANT_NAMES.input : name, node, scope);
    variants.push(code`/** As a view gets it, with its defaults. */\n${filled}`);
  }
  if (variants.length === 0) return main;
  return code`${main}\n\nexport declare namespace ${name} ${block([join(variants, "\n\n")])}`;
}
