/** The values of an enum at run time, for a select box or a database column. */
import { type Code, code, LINE_WIDTH } from "../../code/code.js";
import { literalWithin } from "../../code/escape.js";
import { pascalCase } from "../../code/identifiers.js";
import type { ModuleScope } from "../../code/module-scope.js";
import type { SchemaContext } from "../../schema/context.js";
import { typeOfDefinition } from "./build-type.js";
import { literalsOf, type TypeNode } from "./node.js";

export function isEnum(id: string, context: SchemaContext): boolean {
  return literalsOf(typeOfDefinition(id, context)).length > 0;
}

/** `statusValues` for the schema Status, and `orderStatusValues` for an enum that Order writes at its `status`. */
export function declareEnumValues(id: string, node: TypeNode, scope: ModuleScope): Code[] {
  const own = scope.definition(id, "values");
  const objects = (node.is === "intersection" ? node.members : [node]).filter((member) => member.is === "object");
  const ofProperties = objects
    .flatMap(({ properties }) => properties)
    .flatMap(({ name, type }) => {
      const values = valuesInPlace(type());
      if (values.length < 2) return [];
      return declareValues(scope.claim(`${scope.stemOf(id)}${pascalCase(name)}Values`), values);
    });
  const values = literalsOf(node);
  return values.length > 0 ? [declareValues(own, values), ...ofProperties] : ofProperties;
}

/** Not those of a named enum, which has its own. */
function valuesInPlace(node: TypeNode): unknown[] {
  if (node.is === "array") return node.rest && node.prefix.length === 0 ? valuesInPlace(node.rest()) : [];
  return node.is === "literal" ? [node.value] : node.is === "union" ? node.members.flatMap(valuesInPlace) : [];
}

function declareValues(name: Code, values: readonly unknown[]): Code {
  const room = LINE_WIDTH - "export const  =  as const;".length - name.length;
  return code`export const ${name} = ${literalWithin([...new Set(values)], room)} as const;`;
}
