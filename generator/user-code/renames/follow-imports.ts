/** Follows a generated module to its new file, and its exports to their new names. */
import { posix } from "node:path";
import { type Identifier, type ImportSpecifier, Node, type StringLiteral, SyntaxKind } from "ts-morph";
import { withoutEnding } from "../../output/shared-files.js";
import type { Cause, UserFile } from "./user-file.js";

export interface ModuleRename {
  was: string;
  now: string;
  cause: Cause;
  /** The new name of an export, if this rename gives it one. */
  rename(name: string): string | undefined;
}

export function followImports(file: UserFile, renames: readonly ModuleRename[]): void {
  for (const literal of file.tree.getImportStringLiterals()) {
    const specifier = literal.getLiteralText();
    // A module that was moved by hand may still be asked for the old names.
    const own = renames.filter(({ was, now }) => file.names(specifier, was) || file.names(specifier, now));
    for (const { was, now, cause } of own) {
      if (was === now || !file.names(specifier, was)) continue;
      const stem = withoutEnding(specifier);
      const moved = stem.slice(0, -posix.basename(was).length) + posix.basename(now) + specifier.slice(stem.length);
      file.replaceText(literal, moved, cause);
    }
    for (const name of namesTakenFrom(literal)) {
      for (const { rename, cause } of own) {
        const now = rename(name.getText());
        if (now !== undefined) replaceName(file, name, now, cause);
      }
    }
  }
}

/** Each place that names one of a module's exports. */
function namesTakenFrom(specifier: StringLiteral): Node[] {
  const parent = specifier.getParentOrThrow();
  if (Node.isExportDeclaration(parent)) return parent.getNamedExports().map((one) => one.getNameNode());
  if (!Node.isImportDeclaration(parent)) {
    const qualifier = parent.getParentIfKind(SyntaxKind.ImportType)?.getQualifier();
    return qualifier ? [qualifier.getFirstDescendantByKind(SyntaxKind.Identifier) ?? qualifier] : [];
  }
  const namespace = parent.getNamespaceImport();
  const members = (namespace ? usesOf(namespace) : []).flatMap((use) => {
    const access = use.getParent();
    if (Node.isQualifiedName(access)) return access.getRight();
    return Node.isPropertyAccessExpression(access) ? access.getNameNode() : [];
  });
  return [...parent.getNamedImports().map((one) => one.getNameNode()), ...members];
}

function replaceName(file: UserFile, name: Node, now: string, cause: Cause): void {
  const parent = name.getParentOrThrow();
  const isBare = (Node.isImportSpecifier(parent) || Node.isExportSpecifier(parent)) && !parent.getAliasNode();
  if (!isBare) return file.replace(name, now, cause);
  // What the file exports keeps its name, and so does an import whose new name the file has a use for.
  if (Node.isExportSpecifier(parent) || file.tokens(now).some(Node.isIdentifier)) {
    return file.replace(name, `${now} as ${name.getText()}`, cause);
  }
  file.replace(name, now, cause);
  for (const use of usesOf((parent as ImportSpecifier).getNameNode() as Identifier)) {
    const holder = use.getParentOrThrow();
    const old = use.getText();
    if (Node.isShorthandPropertyAssignment(holder)) file.replace(use, `${old}: ${now}`, cause);
    else file.replace(use, Node.isExportSpecifier(holder) && !holder.getAliasNode() ? `${now} as ${old}` : now, cause);
  }
}

/** The checker tells a use from a namesake in another scope. */
function usesOf(binding: Identifier): Identifier[] {
  const symbol = binding.getSymbol();
  const meaningOf = (use: Identifier): unknown => {
    const parent = use.getParent();
    if (Node.isShorthandPropertyAssignment(parent)) return parent.getValueSymbol();
    const isLocal = Node.isExportSpecifier(parent) && !parent.getExportDeclaration().hasModuleSpecifier();
    return isLocal && parent.getNameNode() === use ? parent.getLocalTargetSymbol() : use.getSymbol();
  };
  return binding
    .getSourceFile()
    .getDescendantsOfKind(SyntaxKind.Identifier)
    .filter((use) => use !== binding && use.getText() === binding.getText() && meaningOf(use) === symbol);
}
