/** Reads a user's file with ts-morph. */
import { extname } from "node:path";
import {
  type ClassDeclaration,
  type ClassExpression,
  Node,
  Project,
  type SourceFile,
  SyntaxKind,
  ts,
  type VariableDeclaration,
} from "ts-morph";
import { type Declaration, emptyOutline, type Member, type Outline } from "./outline.js";

export type ClassNode = ClassDeclaration | ClassExpression;

export interface SyntaxFault {
  message: string;
  position: number;
}

const ALONE: ts.CompilerOptions = { noLib: true, noResolve: true, types: [], target: ts.ScriptTarget.Latest };

/** Positions in the tree are offsets into `text`: a space stands in for the byte-order mark, which ts-morph drops. */
export function parse(text: string, file: string = "file.ts"): SourceFile {
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true, compilerOptions: ALONE });
  return project.createSourceFile(`/file${extname(file)}`, text.replace(/^\uFEFF/, " "));
}

/** The project's own program would start a language service, which costs more than the parsing. */
export function faultOf({ compilerNode: file }: SourceFile): SyntaxFault | undefined {
  const host: ts.CompilerHost = {
    getSourceFile: () => file,
    getDefaultLibFileName: () => "lib.d.ts",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    fileExists: () => false,
    readFile: () => undefined,
    writeFile() {},
  };
  const [first] = ts.createProgram([file.fileName], ALONE, host).getSyntacticDiagnostics(file);
  if (!first) return undefined;
  return { message: ts.flattenDiagnosticMessageText(first.messageText, " ").replace(/\.$/, ""), position: first.start };
}

export function outlineOf(tree: SourceFile): Outline {
  const outline = emptyOutline();
  readImports(tree, outline);
  readExports(tree, outline);
  const declare = (name: string, node: Node, place: Node, exportedAs: string | undefined): void => {
    outline.declarations.push({ name, position: place.getStart(), ...shapeOf(node) });
    if (exportedAs !== undefined) outline.exports.set(exportedAs, { name });
  };
  for (const node of [...tree.getClasses(), ...tree.getFunctions()]) {
    const name = node.getName() ?? "default";
    const exportedAs = node.hasDefaultKeyword() ? "default" : node.hasExportKeyword() ? name : undefined;
    declare(name, node, node.getNameNode() ?? node, exportedAs);
  }
  for (const variable of tree.getVariableDeclarations()) {
    const value = unwrap(variable.getInitializer());
    if (!value) continue;
    readKeys(value, outline);
    declare(variable.getName(), value, variable, isExported(variable) ? variable.getName() : undefined);
  }
  for (const assignment of tree.getExportAssignments()) {
    const value = unwrap(assignment.getExpression())!;
    readKeys(value, outline);
    if (Node.isIdentifier(value)) outline.exports.set("default", { name: value.getText() });
    else declare("default", value, assignment, "default");
  }
  return outline;
}

/** Where a starter imports one of the runtime's names from. */
export function runtimeSpecifier(starter: string, name: string): string {
  const imports = [...outlineOf(parse(starter)).imports.values()];
  return imports.find((one) => one.name === name)?.specifier ?? "@viewsmith/runtime";
}

/** The class of a concrete declaration in the outline. */
export function classNamed(tree: SourceFile, name: string): ClassNode {
  return (
    tree.getClasses().find((node) => (node.getName() ?? "default") === name) ??
    unwrap(
      tree.getVariableDeclaration(name)?.getInitializer() ?? tree.getExportAssignments()[0]!.getExpression(),
    )!.asKindOrThrow(SyntaxKind.ClassExpression)
  );
}

/** Without parentheses, `as`, `satisfies` and `Object.freeze`. */
export function unwrap(node: Node | undefined): Node | undefined {
  if (Node.isParenthesizedExpression(node) || Node.isAsExpression(node) || Node.isSatisfiesExpression(node)) {
    return unwrap(node.getExpression());
  }
  const isFrozen = Node.isCallExpression(node) && node.getExpression().getText() === "Object.freeze";
  return isFrozen ? unwrap(node.getArguments()[0]) : node;
}

/** A member's or a property's name, if it is a constant. */
export function keyOf(node: Node): string | undefined {
  const { name } = node.compilerNode as ts.NamedDeclaration;
  if (name && ts.isComputedPropertyName(name)) {
    return ts.isStringLiteralLike(name.expression) ? name.expression.text : undefined;
  }
  return name && (ts.isMemberName(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

function isExported(variable: VariableDeclaration): boolean {
  return variable.getVariableStatement()?.hasExportKeyword() ?? false;
}

function readImports(tree: SourceFile, { imports }: Outline): void {
  for (const declaration of tree.getImportDeclarations()) {
    const specifier = declaration.getModuleSpecifierValue();
    const [main, namespace] = [declaration.getDefaultImport(), declaration.getNamespaceImport()];
    if (main) imports.set(main.getText(), { specifier, name: "default" });
    if (namespace) imports.set(namespace.getText(), { specifier, name: "*" });
    for (const named of declaration.getNamedImports()) {
      imports.set(named.getAliasNode()?.getText() ?? named.getName(), { specifier, name: named.getName() });
    }
  }
}

function readExports(tree: SourceFile, { exports, stars }: Outline): void {
  for (const declaration of tree.getExportDeclarations()) {
    const specifier = declaration.getModuleSpecifierValue();
    const from = specifier === undefined ? {} : { specifier };
    const namespace = declaration.getNamespaceExport();
    if (namespace) exports.set(namespace.getName(), { ...from, name: "*" });
    else if (declaration.isNamespaceExport() && specifier !== undefined) stars.push(specifier);
    for (const named of declaration.getNamedExports()) {
      exports.set(named.getAliasNode()?.getText() ?? named.getName(), { ...from, name: named.getName() });
    }
  }
}

function readKeys(value: Node, outline: Outline): void {
  if (!Node.isObjectLiteralExpression(value)) return;
  for (const property of value.getProperties()) {
    const path = keyOf(property);
    if (path?.startsWith("/")) outline.pathKeys.push({ path, position: property.getStart(), object: value.getStart() });
    if (Node.isSpreadAssignment(property)) outline.hasSpread = true;
  }
}

function shapeOf(node: Node): Pick<Declaration, "isConcrete" | "parents" | "members"> {
  if (Node.isClassDeclaration(node) || Node.isClassExpression(node)) {
    const isConcrete = !node.hasModifier(SyntaxKind.AbstractKeyword) && !node.hasModifier(SyntaxKind.DeclareKeyword);
    return { isConcrete, parents: namesIn(node.getExtends()?.getExpression()), members: membersOf(node) };
  }
  const isFunction = Node.isFunctionDeclaration(node) || Node.isArrowFunction(node) || Node.isFunctionExpression(node);
  if (!isFunction) return { isConcrete: false, parents: namesIn(node), members: [] };
  const inner =
    node.getFirstDescendantByKind(SyntaxKind.ClassExpression) ??
    node.getFirstDescendantByKind(SyntaxKind.ClassDeclaration);
  return { ...(inner ? shapeOf(inner) : { parents: [], members: [] }), isConcrete: false };
}

function namesIn(expression: Node | undefined): string[] {
  const node = unwrap(expression);
  if (Node.isCallExpression(node)) return [node.getExpression(), ...node.getArguments()].flatMap(namesIn);
  if (Node.isExpressionWithTypeArguments(node)) return namesIn(node.getExpression());
  if (Node.isPropertyAccessExpression(node))
    return namesIn(node.getExpression()).map((name) => `${name}.${node.getName()}`);
  return Node.isIdentifier(node) ? [node.getText()] : [];
}

function membersOf(node: ClassNode): Member[] {
  const members: Member[] = [];
  for (const member of [...node.getInstanceMethods(), ...node.getInstanceProperties()]) {
    const name = keyOf(member);
    const isAbsent = member.hasModifier(SyntaxKind.AbstractKeyword) || member.hasModifier(SyntaxKind.DeclareKeyword);
    if (name === undefined || isAbsent) continue;
    const value = Node.isPropertyDeclaration(member) ? member.getInitializer() : member;
    const type = Node.isParametered(value) ? value.getParameters()[0]?.getTypeNode()?.getText() : undefined;
    members.push({
      name,
      position: member.getNameNode().getStart(),
      isOverride: member.hasModifier(SyntaxKind.OverrideKeyword),
      ...(type !== undefined && /^[\p{ID_Continue}$]+$/u.test(type) && { requestType: type }),
    });
  }
  return members.toSorted((a, b) => a.position - b.position);
}
