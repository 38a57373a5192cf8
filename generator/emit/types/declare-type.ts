/** The declarations in a named schema's own module. */
import { block, type Code, code, join } from "../../code/code.js";
import { comment } from "../../code/escape.js";
import type { ModuleScope } from "../../code/module-scope.js";
import { formOfDefinition } from "../../schema/normal-form.js";
import type { EmitContext } from "../layout.js";
import { hasAllVariants, typeOfDefinition } from "./build-type.js";
import { declareEnumValues } from "./enum-values.js";
import type { PropertyType, TypeNode } from "./node.js";
import { printAssigned, printMembers, printProperty, printType, type Target, VARIANT_NAMES } from "./print-type.js";
import { declaresVariants, hasMarks, isChangedByDefaults, isChangedInRequests, plainestVariant } from "./variants.js";

/** An interface where it can be one: the compiler checks that once, but an intersection at each use. */
function declare(name: Code, node: TypeNode, target: Target): Code {
  const parts = node.is === "object" ? [node] : node.is === "intersection" && node.isInterface ? node.members : [];
  const members = parts.flatMap((part) => (part.is === "object" ? printMembers(part, target) : []));
  const bases = parts.flatMap((part) => (part.is === "object" ? [] : printType(part, target)));
  if (bases.length + members.length === 0) return code`type ${name} =${printAssigned(node, target)};`;
  const clause = bases.length === 0 ? code`` : code` extends ${join(bases, ", ")}`;
  return code`interface ${name}${clause} ${block(members)}`;
}

/** A variant that only narrows `base` lists just the properties that it changes. */
function declareNarrowed(
  name: Code,
  base: Code,
  node: TypeNode,
  isChanged: (property: PropertyType) => boolean,
  target: Target,
): Code {
  if (node.is !== "object" || node.rest) return declare(name, node, target);
  const members = node.properties.filter(isChanged).map((property) => printProperty(property, target));
  return code`interface ${name} extends ${base} ${block(members)}`;
}

/** The exported, commented declarations of a definition's module: its type, its variants, and its enums' values. */
export function definitionTypes(id: string, scope: ModuleScope, context: EmitContext): Code {
  const form = formOfDefinition(id, context);
  const node = typeOfDefinition(id, context);
  const name = scope.definition(id, "type");
  const { input, filled } = VARIANT_NAMES;
  const { layout } = context;
  const hasVariants = declaresVariants(node, hasAllVariants(id, context));
  const hasInput = hasVariants && plainestVariant(node, "input") === "input";
  const hasFilled = hasVariants && plainestVariant(node, "filled") === "filled";
  // Within the namespace these names would hide imported types that have them too.
  if (hasInput) scope.claim(input.toString());
  if (hasFilled) scope.claim(filled.toString());

  const text = comment([form.description], form.deprecated);
  const declaration = code`export ${declare(name, node, { variant: "reply", scope, layout })}`;
  const declarations = [text.length === 0 ? declaration : code`${text}\n${declaration}`];

  const variants: Code[] = [];
  if (hasInput) {
    const target: Target = { variant: "input", scope, layout };
    // Within the namespace of a schema that is called Input, that name means the variant, which cannot extend itself.
    const type =
      hasMarks(node) || name.toString() === input.toString()
        ? declare(input, node, target)
        : declareNarrowed(input, name, node, isChangedInRequests, target);
    variants.push(code`/** As a client sends it. */\n${type}`);
  }
  if (hasFilled) {
    const type = declareNarrowed(filled, hasInput ? input : name, node, isChangedByDefaults, {
      variant: "filled",
      scope,
      layout,
    });
    variants.push(code`/** As a view gets it, with its defaults. */\n${type}`);
  }
  if (variants.length > 0) declarations.push(code`export declare namespace ${name} ${block([join(variants, "\n\n")])}`);
  return join([...declarations, ...declareEnumValues(id, node, scope)], "\n\n");
}
