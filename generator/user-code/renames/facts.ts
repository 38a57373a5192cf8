/**
 * What the user's code can name in a generated module. The committed output is the only record of the description that
 * this code was written against, so both sides of a rename are read from modules.
 */
import { Node, SyntaxKind } from "ts-morph";
import { keyOf, parse } from "../parse.js";

export interface OperationFacts {
  id: string;
  method: string;
  path: string;
  handler: string;
  /** What the names of its types start with: `GetOrder`. */
  name: string;
  baseName: string;
  /** From the output folder, without an ending: `views/orders`. */
  module: string;
}

export interface SchemaFacts {
  name: string;
  module: string;
}

/** `words` are those of its definition, without its own name. They tell a rename from a replacement. */
export interface Defined<Facts> {
  facts: Facts;
  words: string[];
}

const IDENTITY = ["id", "method", "path", "handler"];

/** An operation's data has the form that the runtime fixes, whichever templates wrote it. `codegen/v2` has a call around it. */
export function operationsIn(module: string, text: string): Defined<OperationFacts>[] {
  const tree = parse(text);
  const baseName = tree
    .getClasses()
    .find((node) => node.getName()?.endsWith("ViewBase"))
    ?.getName();
  return tree.getVariableDeclarations().flatMap((variable) => {
    const value = variable.getInitializer();
    const data = (Node.isCallExpression(value) ? value.getArguments()[0] : value)?.asKind(
      SyntaxKind.ObjectLiteralExpression,
    );
    const properties = new Map(data?.getProperties().map((property) => [keyOf(property) ?? "", property]));
    const [id, method, path, handler] = IDENTITY.map((key) =>
      properties.get(key)?.getLastChildIfKind(SyntaxKind.StringLiteral)?.getLiteralText(),
    );
    const name = /<\s*(\S+)Request,/.exec(variable.getTypeNode()?.getText() ?? "")?.[1];
    if (!id || !method || !path || !handler || !name || !baseName) return [];
    const others = [...properties].flatMap(([key, property]) => (IDENTITY.includes(key) ? [] : wordsOf(property)));
    const words = others.map((word) => word.replace(name, ""));
    return [{ facts: { id, method, path, handler, name, baseName, module }, words }];
  });
}

/** A schema's module declares its own type first. */
export function schemaIn(module: string, text: string): Defined<SchemaFacts>[] {
  for (const statement of parse(text).getStatements()) {
    const isType = Node.isInterfaceDeclaration(statement) || Node.isTypeAliasDeclaration(statement);
    if (!isType || !statement.hasExportKeyword()) continue;
    const name = statement.getName();
    return [{ facts: { name, module }, words: wordsOf(statement).filter((word) => word !== name) }];
  }
  return [];
}

function wordsOf(node: Node): string[] {
  const words: string[] = [];
  node.forEachDescendant((inner) => {
    if (inner.forEachChildAsArray().length === 0 && inner.getKind() !== SyntaxKind.ExportKeyword)
      words.push(inner.getText());
  });
  return words;
}

export function variablesOf(path: string): string[] {
  return Array.from(path.matchAll(/\{([^}]*)\}/g), ([, name]) => name!);
}

/** The same for two paths that match the same URLs. */
export function urlsOf(path: string): string {
  return path.replace(/\{[^}]*\}/g, "{}");
}
