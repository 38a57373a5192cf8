import { isDeepStrictEqual } from "node:util";
import { Node, type SourceFile, SyntaxKind, ts } from "ts-morph";
import { parse } from "./parse.js";
import { indentationAt } from "./splice.js";

export interface Style {
  indent: string;
  quote: '"' | "'";
  semicolon: ";" | "";
  lineEnding: "\n" | "\r\n";
}

const PLAIN: Style = { indent: "  ", quote: '"', semicolon: ";", lineEnding: "\n" };

/** Each choice goes by the majority in the file, and by `otherwise` where the file shows none. */
export function styleOf(tree: SourceFile, otherwise: Style = PLAIN): Style {
  const text = tree.getFullText();
  const indents: string[] = [];
  const quotes: Style["quote"][] = [];
  const semicolons: Style["semicolon"][] = [];
  const visit = (node: ts.Node, outer: string): void => {
    const start = node.getStart(tree.compilerNode);
    const own = indentationAt(text, start);
    if (own.length > outer.length && own.startsWith(outer)) indents.push(own.slice(outer.length));
    // A string that holds a quote may have the other kind only to spare the escape.
    if (ts.isStringLiteral(node) && !/["']/.test(node.text)) quotes.push(text[start] === "'" ? "'" : '"');
    if (takesSemicolon(node)) semicolons.push(text[node.end - 1] === ";" ? ";" : "");
    ts.forEachChild(node, (child) => visit(child, own));
  };
  for (const statement of tree.compilerNode.statements) {
    visit(statement, indentationAt(text, statement.getStart(tree.compilerNode)));
  }
  return {
    indent: commonest(indents) ?? otherwise.indent,
    quote: commonest(quotes) ?? otherwise.quote,
    semicolon: commonest(semicolons) ?? otherwise.semicolon,
    lineEnding: commonest((text.match(/\r?\n/g) ?? []) as Style["lineEnding"][]) ?? otherwise.lineEnding,
  };
}

export function quoted(value: string, { quote }: Pick<Style, "quote">): string {
  const inner = JSON.stringify(value)
    .slice(1, -1)
    .replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029\ufeff]/gu, unicodeEscape);
  return requote(`"${inner}"`, quote);
}

/** A whole module of ours, in a user's style. */
export function restyleModule(code: string, style: Style): string {
  if (isDeepStrictEqual(style, PLAIN)) return code;
  const tree = parse(code);
  return rewrite(tree, styleOf(tree).indent, style, "", new Map());
}

/** A class member of ours, in a user's style and at a given indentation, with imports called by their local names. */
export function restyleMember(code: string, style: Style, margin: string, names: ReadonlyMap<string, string>): string {
  const lines = rewrite(parse(`class View {\n${code.trim()}\n}`), "  ", style, margin, names).split(style.lineEnding);
  return lines.slice(1, -1).join(style.lineEnding);
}

function rewrite(
  tree: SourceFile,
  oldIndent: string,
  style: Style,
  margin: string,
  names: ReadonlyMap<string, string>,
): string {
  const source = tree.getFullText();
  const replacements: { start: number; end: number; text: string }[] = [];
  const replace = (start: number, end: number, text: string): void => void replacements.push({ start, end, text });
  const templates: Node[] = [];
  tree.forEachDescendant((node) => {
    const [start, end] = [node.getStart(), node.getEnd()];
    if (Node.isStringLiteral(node)) replace(start, end, requote(node.getText(), style.quote));
    if (Node.isTemplateExpression(node) || Node.isNoSubstitutionTemplateLiteral(node)) templates.push(node);
    if (Node.isIdentifier(node) && names.has(node.getText()) && !isPropertyName(node)) {
      replace(start, end, names.get(node.getText())!);
    }
    // A line that opens with a bracket would continue the statement before it.
    const canEndBare = /^[ \t]*(?:\/\/.*)?(?:\r?\n\s*(?![\s([`+*/-])|\r?\n\s*\/[/*]|$)/.test(source.slice(end));
    if (style.semicolon === "" && takesSemicolon(node.compilerNode) && source[end - 1] === ";" && canEndBare) {
      replace(end - 1, end, "");
    }
  });
  for (const { 0: found, 1: indentation = "", index } of source.matchAll(/\r?\n([ \t]*)/g)) {
    if (templates.some((template) => template.getStart() < index && index < template.getEnd())) continue;
    const isBlank = /[\r\n]/.test(source[index + found.length] ?? "\n");
    const indented = margin + indentation.replaceAll(oldIndent, style.indent);
    replace(index, index + found.length, style.lineEnding + (isBlank ? "" : indented));
  }

  let result = "";
  let done = 0;
  for (const { start, end, text } of replacements.toSorted((a, b) => a.start - b.start)) {
    if (start < done) continue;
    result += source.slice(done, start) + text;
    done = end;
  }
  return result + source.slice(done);
}

function requote(literal: string, quote: Style["quote"]): string {
  if (literal.startsWith(quote)) return literal;
  const inner = literal.slice(1, -1).replace(/\\[^]|["']/g, (found) => {
    const character = found.at(-1)!;
    if (character === quote) return `\\${quote}`;
    return character === literal[0] ? character : found;
  });
  return quote + inner + quote;
}

function isPropertyName(node: Node): boolean {
  const parent = node.getParentOrThrow();
  return (parent.compilerNode as ts.NamedDeclaration).name === node.compilerNode;
}

function takesSemicolon({ kind }: ts.Node): boolean {
  return TAKES_SEMICOLON.has(kind);
}

const TAKES_SEMICOLON: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.ImportDeclaration,
  SyntaxKind.ExportDeclaration,
  SyntaxKind.ExportAssignment,
  SyntaxKind.VariableStatement,
  SyntaxKind.ExpressionStatement,
  SyntaxKind.ReturnStatement,
  SyntaxKind.ThrowStatement,
  SyntaxKind.TypeAliasDeclaration,
  SyntaxKind.PropertyDeclaration,
]);

function commonest<Value>(values: readonly Value[]): Value | undefined {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].toSorted(([, a], [, b]) => b - a)[0]?.[0];
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
