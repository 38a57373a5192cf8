/** A file of the user's while renames are followed in it. Only single tokens are replaced, so all other bytes stay. */
import { dirname, join, resolve } from "node:path";
import { type Identifier, Node, type SourceFile, type StringLiteral, SyntaxKind } from "ts-morph";
import { withoutEnding } from "../../output/shared-files.js";
import { lineAt } from "../outline.js";
import { quoted, styleOf } from "../style.js";

/** Why the file is touched: the rename that is being followed. */
export type Cause = object;

export interface Remark {
  cause: Cause;
  file: string;
  line: number;
  text: string;
}

const PLAIN_NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

export class UserFile {
  readonly file: string;
  readonly text: string;
  readonly tree: SourceFile;
  /** Uses that keep their rename from being followed at all. */
  readonly obstacles: Remark[] = [];
  /** The way from the output folder to the generated client's. */
  readonly client: string | undefined;
  readonly #out: string;
  readonly #doubts = new Map<Node, Remark>();
  readonly #edits = new Map<number, { end: number; text: string; causes: Set<Cause> }>();

  constructor(file: string, text: string, tree: SourceFile, out: string, client: string | undefined) {
    this.client = client;
    this.file = file;
    this.text = text;
    this.tree = tree;
    this.#out = out;
  }

  get causes(): Set<Cause> {
    return new Set([...this.#edits.values()].flatMap(({ causes }) => [...causes]));
  }

  /** Uses that may need a change by hand, in the file's order. What another rule has followed is none. */
  get doubts(): Remark[] {
    const followed = new Set([...this.#edits.values()].map(({ end }) => end));
    const left = [...this.#doubts].flatMap(([node, remark]) => (followed.has(node.getEnd()) ? [] : remark));
    return [...new Map(left.map((one) => [`${one.line} ${one.text}`, one])).values()].toSorted(
      (a, b) => a.line - b.line,
    );
  }

  doubt(node: Node, cause: Cause, text: string): void {
    if (!this.#doubts.has(node)) this.#doubts.set(node, this.remark(node, cause, text));
  }

  /** The text with every replacement made. */
  result(): string {
    let text = this.text;
    for (const [start, edit] of [...this.#edits].toSorted(([a], [b]) => b - a)) {
      text = text.slice(0, start) + edit.text + text.slice(edit.end);
    }
    return text;
  }

  /** `from` reaches back before the node, to take the dot of a property access. */
  replace(node: Node, text: string, cause: Cause, from: number = node.getStart()): void {
    const edit = this.#edits.get(from) ?? { end: node.getEnd(), text, causes: new Set() };
    edit.causes.add(cause);
    this.#edits.set(from, edit);
  }

  replaceText(node: StringLiteral, value: string, cause: Cause): void {
    this.replace(node, quoted(value, { quote: node.getText().startsWith("'") ? "'" : '"' }), cause);
  }

  /** Renames the property that `name` stands for: in an access, an object, a class or a destructuring pattern. */
  replaceKey(name: Node, key: string, cause: Cause): void {
    if (Node.isStringLiteral(name)) return this.replaceText(name, key, cause);
    const parent = name.getParentOrThrow();
    const written = PLAIN_NAME.test(key) ? key : quoted(key, styleOf(this.tree));
    const isVariableToo =
      Node.isShorthandPropertyAssignment(parent) || (Node.isBindingElement(parent) && !parent.getPropertyNameNode());
    if (isVariableToo) return this.replace(name, `${written}: ${name.getText()}`, cause);
    if (written === key || !Node.isPropertyAccessExpression(parent)) return this.replace(name, written, cause);
    const dot = parent.getFirstChildByKind(SyntaxKind.DotToken);
    this.replace(name, `[${written}]`, cause, dot?.getStart());
  }

  remark(node: Node, cause: Cause, text: string): Remark {
    return { cause, file: this.file, line: lineAt(this.text, node.getStart()), text };
  }

  /** Whether a specifier names this generated module. One that is not relative is judged by its end. */
  names(specifier: string, module: string): boolean {
    const path = withoutEnding(specifier);
    const spellings = [module, module.replace(/\/index$/, "")];
    if (!path.startsWith(".")) return spellings.some((spelling) => path.endsWith(`/${spelling}`));
    return spellings.some((spelling) => resolve(dirname(this.file), path) === join(this.#out, spelling));
  }

  /** Every identifier and string with this text. */
  tokens(text: string): (Identifier | StringLiteral)[] {
    if (!this.text.includes(text)) return [];
    return [
      ...this.tree.getDescendantsOfKind(SyntaxKind.Identifier).filter((node) => node.getText() === text),
      ...this.tree.getDescendantsOfKind(SyntaxKind.StringLiteral).filter((node) => node.getLiteralText() === text),
    ];
  }
}

/** What `name` is a property of, as in `owner.name` or `owner["name"]`. */
export function ownerOf(name: Node): Node | undefined {
  const parent = name.getParent();
  if (Node.isPropertyAccessExpression(parent) && parent.getNameNode() === name) return parent.getExpression();
  const isIndex = Node.isElementAccessExpression(parent) && parent.getArgumentExpression() === name;
  return isIndex && Node.isStringLiteral(name) ? parent.getExpression() : undefined;
}

/** The last name of `a.b`, `a["b"]` or `b`. */
export function lastName(node: Node | undefined): string | undefined {
  if (Node.isNonNullExpression(node) || Node.isParenthesizedExpression(node)) return lastName(node.getExpression());
  if (Node.isPropertyAccessExpression(node)) return node.getName();
  if (Node.isIdentifier(node)) return node.getText();
  const index = Node.isElementAccessExpression(node) ? node.getArgumentExpression() : undefined;
  return Node.isStringLiteral(index) ? index.getLiteralText() : undefined;
}

/** The object literal that has `name` as a key. */
export function objectWithKey(name: Node): Node | undefined {
  const property = name.getParentOrThrow();
  const object = property.getParent();
  return Node.isObjectLiteralExpression(object) && Node.hasName(property) && property.getNameNode() === name
    ? object
    : undefined;
}

/** The name of the property or variable that a value is given to. */
export function holderOf(value: Node): string | undefined {
  const parent = value.getParent();
  if (Node.isAsExpression(parent) || Node.isSatisfiesExpression(parent)) return holderOf(parent);
  return parent && Node.hasName(parent) ? parent.getName() : undefined;
}
