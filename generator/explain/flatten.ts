/** Gathers the fields and methods of a class and its ancestors. */
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type ClassMemberTypes, Node, type ParameterDeclaration, SyntaxKind } from "ts-morph";
import { relativePath } from "../output/changes.js";
import { type ClassNode, keyOf, parse } from "../user-code/parse.js";
import { indentationAt } from "../user-code/splice.js";
import { parentsOf } from "./ancestors.js";

export type Origin = "yours" | "generated" | "library";

export interface Ancestor {
  name: string;
  origin: Origin;
  /** `file:line`, with a package's name in place of the way to it. */
  place: string;
  comment: string;
}

export interface Definition {
  owner: Ancestor;
  place: string;
  /** On one line, without its body. */
  signature: string;
  comment: string;
  source: string;
  /** Declared with no code: `abstract` must be given some, and `optional` may be. */
  absence?: "abstract" | "optional";
}

export interface FlatMember {
  name: string;
  kind: "static" | "field" | "method";
  /** The one in force, then each that it overrides. */
  definitions: Definition[];
}

export interface FlatClass {
  /** The class itself comes first. */
  ancestors: Ancestor[];
  /** The `extends` clause at which the trail ends early, as its module is not installed or not generated. */
  unresolved?: string;
  members: FlatMember[];
}

export const SECTIONS = [
  { kind: "static", title: "Static members" },
  { kind: "field", title: "Fields" },
  { kind: "method", title: "Methods" },
] as const;

type MemberNode = ClassMemberTypes | ParameterDeclaration;

const MAX_VALUE = 80;

export function flatten(classes: readonly ClassNode[], out: string, cwd: string): FlatClass {
  const ancestors: Ancestor[] = [];
  const members = new Map<string, FlatMember>();
  for (const node of classes) {
    const owner = {
      name: nameOf(node),
      origin: originOf(node, out),
      place: placeOf(node, cwd),
      comment: commentOf(node),
    };
    ancestors.push(owner);
    const compiled = compiledMembers(node);
    for (const member of membersOf(node)) {
      const name = keyOf(member) ?? (member.compilerNode as { name?: { getText(): string } }).name?.getText();
      const isPrivate = name?.startsWith("#") || hasModifier(member, SyntaxKind.PrivateKeyword);
      if (name === undefined || (owner.origin === "library" && (isPrivate || name.startsWith("[")))) continue;
      const kind = kindOf(member);
      // Each class has its own `#name`, which overrides nothing.
      const key = `${kind === "static"} ${name.startsWith("#") ? ancestors.length : ""} ${name}`;
      const flat = members.get(key) ?? { name, kind, definitions: [] };
      members.set(key, flat);
      if (flat.definitions.at(-1)?.owner === owner) continue;
      const code = compiled.find((one) => keyOf(one) === name && (kindOf(one) === "static") === (kind === "static"));
      flat.definitions.push(definitionOf(member, code, owner, cwd));
    }
  }
  const last = classes.at(-1)!;
  const unresolved = parentsOf(last).length === 0 ? last.getExtends()?.getText() : undefined;
  return { ancestors, members: [...members.values()], ...(unresolved !== undefined && { unresolved }) };
}

/** How a definition stands to the next one up. */
export function relationTo({ absence }: Definition): string {
  return absence ? "implements" : "overrides";
}

function definitionOf(member: MemberNode, code: MemberNode | undefined, owner: Ancestor, cwd: string): Definition {
  const value = valueOf(member) ?? valueOf(code);
  const isOptional = Node.isQuestionTokenable(member) && member.hasQuestionToken() && !value && !bodyOf(code ?? member);
  const absence = hasModifier(member, SyntaxKind.AbstractKeyword) ? "abstract" : isOptional ? "optional" : undefined;
  return {
    owner,
    // The list of ancestors has the whole way to an installed file.
    place: owner.origin === "library" ? basename(placeOf(member, cwd)) : placeOf(member, cwd),
    signature: signatureOf(member, value),
    comment: commentOf(member),
    source: sourceOf(code && (value || bodyOf(code)) ? code : member),
    ...(absence && { absence }),
  };
}

function signatureOf(member: MemberNode, value: Node | undefined): string {
  const end = bodyOf(member)?.getStart() ?? valueOf(member)?.getStart() ?? member.getEnd();
  const start = (Node.isDecoratable(member) && member.getDecorators().at(-1)?.getEnd()) || member.getStart();
  const head = oneLine(member.getSourceFile().getFullText().slice(start, end))
    .replace(/\s*[=;]$/, "")
    .replace(/(?<=^(?:\w+ )*)override /, "");
  if (!value) return head;
  const text = oneLine(value.getText());
  return `${head} = ${text.length > MAX_VALUE ? `${text.slice(0, MAX_VALUE - 3)}...` : text}`;
}

function oneLine(code: string): string {
  return code
    .replace(/,?\s*\n\s*(?=[)\]])|(?<=[([])\s*\n\s*/g, "")
    .replace(/,?\s*\n\s*(?=\})/g, " ")
    .replace(/\s*\n\s*/g, " ")
    .trim();
}

function sourceOf(member: Node): string {
  const margin = indentationAt(member.getSourceFile().getFullText(), member.getStart());
  return member.getText().replaceAll("\r\n", "\n").replaceAll(`\n${margin}`, "\n");
}

/** An installed class is only a declaration file. Its code and its fields' values are in the JavaScript beside it. */
function compiledMembers(node: ClassNode): MemberNode[] {
  const declarations = node.getSourceFile().getFilePath();
  const script = declarations.replace(/\.d\.([cm]?)ts$/, ".$1js");
  if (script === declarations || !existsSync(script)) return [];
  const compiled = parse(readFileSync(script, "utf8")).getClass(node.getName() ?? "");
  return compiled ? membersOf(compiled) : [];
}

function membersOf(node: ClassNode): MemberNode[] {
  const parameters = node.getConstructors().flatMap((constructor) => constructor.getParameters());
  const members = node
    .getMembers()
    .filter((member) => !Node.isMethodDeclaration(member) || !member.isOverload() || !member.getImplementation());
  return [...parameters.filter((parameter) => parameter.isParameterProperty()), ...members];
}

function kindOf(member: MemberNode): FlatMember["kind"] {
  if (hasModifier(member, SyntaxKind.StaticKeyword)) return "static";
  return Node.isMethodDeclaration(member) || Node.isParametered(valueOf(member)) ? "method" : "field";
}

function hasModifier(node: Node, kind: SyntaxKind): boolean {
  return Node.isModifierable(node) && node.getModifiers().some((modifier) => modifier.getKind() === kind);
}

function valueOf(member: Node | undefined): Node | undefined {
  return Node.isInitializerExpressionGetable(member) ? member.getInitializer() : undefined;
}

function bodyOf(member: Node): Node | undefined {
  return Node.isBodyable(member) ? member.getBody() : undefined;
}

function commentOf(node: Node): string {
  return (Node.isJSDocable(node) ? node.getJsDocs().at(-1)?.getDescription().trim() : undefined) ?? "";
}

/** A mixin's class goes by the function that makes it. */
function nameOf(node: ClassNode): string {
  const holder = node.getFirstAncestor((one) => Node.isFunctionDeclaration(one) || Node.isVariableDeclaration(one));
  return node.getName() ?? (holder && keyOf(holder)) ?? "default";
}

function originOf(node: Node, out: string): Origin {
  const file = node.getSourceFile();
  if (file.isDeclarationFile() || file.isInNodeModules()) return "library";
  return relativePath(out, file.getFilePath()).startsWith("..") ? "yours" : "generated";
}

function placeOf(node: Node, cwd: string): string {
  const file = node.getSourceFile();
  const inPackage = file.isDeclarationFile() ? withinPackage(file.getFilePath()) : undefined;
  return `${inPackage ?? relativePath(cwd, file.getFilePath())}:${node.getStartLineNumber()}`;
}

function withinPackage(file: string): string | undefined {
  for (let folder = dirname(file); dirname(folder) !== folder; folder = dirname(folder)) {
    const manifest = join(folder, "package.json");
    const name = existsSync(manifest) ? /"name"\s*:\s*"([^"]+)"/.exec(readFileSync(manifest, "utf8"))?.[1] : undefined;
    if (name !== undefined) return `${name}/${relativePath(folder, file)}`;
  }
  return undefined;
}
