import { type ImportDeclaration, type SourceFile, SyntaxKind, type ts } from "ts-morph";
import { byText } from "../output/changes.js";
import { withoutEnding } from "../output/shared-files.js";
import { type Insertion, insertIntoList, itemBefore, lineEndAfter } from "./splice.js";
import { quoted, type Style } from "./style.js";

interface Added {
  /** `default` for a default import. */
  name: string;
  local: string;
  isType: boolean;
}

/** Collects the imports that new code needs, and adds those that the file lacks. */
export class Imports {
  readonly #tree: SourceFile;
  readonly #style: Style;
  readonly #declarations: ImportDeclaration[];
  readonly #taken = new Set<string>();
  /** By specifier. */
  readonly #added = new Map<string, Added[]>();

  constructor(tree: SourceFile, style: Style) {
    this.#tree = tree;
    this.#style = style;
    this.#declarations = tree.getImportDeclarations();
    const visit = (node: ts.Node): void => {
      const { name } = node as ts.NamedDeclaration;
      if (name?.kind === SyntaxKind.Identifier && BINDS_NAME.has(node.kind)) this.#taken.add(name.text);
      if (node.kind !== SyntaxKind.Block) node.forEachChild(visit);
    };
    tree.compilerNode.forEachChild(visit);
  }

  /** The local name of an export: the one that the file has for it, else `wanted`, unless that means something else. */
  need(specifier: string, name: string, isType: boolean, wanted: string = name): string {
    for (const declaration of this.#from(specifier)) {
      if (declaration.isTypeOnly() && !isType) continue;
      const main = declaration.getDefaultImport();
      if (main && name === "default") return main.getText();
      const named = declaration
        .getNamedImports()
        .find((one) => one.getName() === name && (isType || !one.isTypeOnly()));
      if (named) return named.getAliasNode()?.getText() ?? name;
    }
    const added = this.#added.get(specifier) ?? [];
    this.#added.set(specifier, added);
    const known = added.find((one) => one.name === name);
    if (known) {
      known.isType &&= isType;
      return known.local;
    }
    let local = wanted;
    while (this.#taken.has(local)) local += "_";
    this.#taken.add(local);
    added.push({ name, local, isType });
    return local;
  }

  insertions(): Insertion[] {
    const insertions: Insertion[] = [];
    const statements: Insertion[] = [];
    for (const [specifier, added] of [...this.#added].toSorted(([a], [b]) => byText(sortKey(a), sortKey(b)))) {
      const homes = new Map<ImportDeclaration | undefined, Added[]>();
      for (const one of added.toSorted((a, b) => byText(a.name, b.name))) {
        const lists = this.#from(specifier).filter(
          (node) => one.name !== "default" && node.getNamedImports().length > 0,
        );
        const home = lists.find((node) => node.isTypeOnly() === one.isType) ?? lists.find((node) => !node.isTypeOnly());
        homes.set(home, [...(homes.get(home) ?? []), one]);
      }
      for (const [home, names] of homes) {
        if (home) insertions.push(...this.#extend(home, names));
        else statements.push(this.#declare(specifier, names));
      }
    }
    return [...insertions, ...statements];
  }

  #from(specifier: string): ImportDeclaration[] {
    const module = withoutEnding(specifier);
    return this.#declarations.filter((node) => withoutEnding(node.getModuleSpecifierValue()) === module);
  }

  #extend(home: ImportDeclaration, names: readonly Added[]): Insertion[] {
    const named = home.getNamedImports();
    const items = named.map((node) => ({ key: node.getName(), start: node.getStart(), end: node.getEnd() }));
    const additions = names.map((one) => ({ key: one.name, text: clauseOf(one, home.isTypeOnly()) }));
    const list = { open: named[0]!.getParent().getStart(), items };
    return insertIntoList(this.#tree.getFullText(), list, additions, this.#style);
  }

  #declare(specifier: string, names: readonly Added[]): Insertion {
    const { lineEnding, semicolon } = this.#style;
    const isType = names.every((one) => one.isType);
    const named = names.filter(({ name }) => name !== "default").map((one) => clauseOf(one, isType));
    const clauses = names.filter(({ name }) => name === "default").map(({ local }) => local);
    if (named.length > 0) clauses.push(`{ ${named.join(", ")} }`);
    const line = `import ${isType ? "type " : ""}${clauses.join(", ")} from ${quoted(specifier, this.#style)}${semicolon}`;

    // An import for its effects alone, such as a polyfill, stays ahead of what it came before.
    const lastEffect = this.#declarations.findLastIndex((node) => !node.getImportClause());
    const neighbours = this.#declarations
      .slice(lastEffect + 1)
      .map((node) => ({ key: sortKey(node.getModuleSpecifierValue()), node }));
    const previous = itemBefore(neighbours, sortKey(specifier))?.node ?? this.#declarations[lastEffect];
    const text = this.#tree.getFullText();
    if (previous) {
      const lineEnd = lineEndAfter(text, previous.getEnd());
      if (lineEnd !== undefined) return { position: lineEnd, text: lineEnding + line };
      return { position: previous.getEnd(), text: lineEnding + line + lineEnding };
    }
    // A comment directly above an import may be about that one line, so the new line does not come between them.
    const first = this.#declarations[0] ?? this.#tree.getStatements()[0]!;
    const attached = first.getLeadingCommentRanges().find((range) => ATTACHED.test(range.getText()));
    const position = attached?.getPos() ?? first.getStart(this.#declarations.length === 0);
    return { position, text: line + lineEnding + (this.#declarations.length === 0 ? lineEnding : "") };
  }
}

const ATTACHED = /@ts-(?:ignore|expect-error)|-next-line|-ignore\b/;

const BINDS_NAME: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.ImportClause,
  SyntaxKind.ImportSpecifier,
  SyntaxKind.NamespaceImport,
  SyntaxKind.ImportEqualsDeclaration,
  SyntaxKind.VariableDeclaration,
  SyntaxKind.BindingElement,
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.ClassDeclaration,
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.TypeAliasDeclaration,
  SyntaxKind.EnumDeclaration,
  SyntaxKind.ModuleDeclaration,
]);

function clauseOf({ name, local, isType }: Added, isTypeOnly: boolean): string {
  return `${isType && !isTypeOnly ? "type " : ""}${name}${local === name ? "" : ` as ${local}`}`;
}

/** Packages, then the folders above, then this one. */
function sortKey(specifier: string): string {
  return `${specifier.startsWith("./") ? 2 : specifier.startsWith(".") ? 1 : 0}${withoutEnding(specifier)}`;
}
