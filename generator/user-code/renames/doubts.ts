/** Points out old names that the compiler cannot see and that cannot be followed. A permission may depend on one. */
import { posix } from "node:path";
import { Node, SyntaxKind } from "ts-morph";
import { pascalCase } from "../../code/identifiers.js";
import { withoutEnding } from "../../output/shared-files.js";
import { urlsOf } from "./facts.js";
import type { Followed } from "./follow-operations.js";
import { objectWithKey, ownerOf, type UserFile } from "./user-file.js";

/** A variable that is read by a computed name, or only asked for. */
export const READS_BY_NAME = /\b(?:pathValues|params)(?:\?\.|!)?\[\s*[^\s"']|\bin [\w.?!]*\b(?:pathValues|params)\b/;

/** Any string may be the name that such code is given, as in `isOwnerBy("userId")`. */
export function noteVariableNames(file: UserFile, { variables, cause }: Followed): void {
  for (const [was, now] of variables) {
    for (const token of was === now ? [] : file.tokens(was).filter(Node.isStringLiteral)) {
      if (!ownerOf(token) && !objectWithKey(token)) file.doubt(token, cause, `may name the path variable ${was}`);
    }
  }
}

/** The old id still compiles, but means another operation. */
export function noteReusedId(file: UserFile, { was, now, cause }: Followed, names: readonly string[]): void {
  // A name that comes from another view's module cannot be meant for the old operation.
  const isSettled = (name: string): boolean =>
    file.tree.getImportDeclarations().some((declaration) => {
      const specifier = declaration.getModuleSpecifierValue();
      const module = `views/${posix.basename(withoutEnding(specifier))}`;
      const isOther = module !== was.module && module !== now.module && file.names(specifier, module);
      return isOther && declaration.getNamedImports().some((one) => one.getName() === name);
    });
  for (const token of names.flatMap((name) => (isSettled(name) ? [] : file.tokens(name)))) {
    file.doubt(token, cause, `names ${was.id}, which is now another operation`);
  }
}

/** A URL or the start of one, as in `path.startsWith("/admin/")`, that led to the old path and not to the new. */
export function noteUrls(file: UserFile, operations: readonly Followed[], paths: readonly string[]): void {
  const moved = operations.filter(({ was, now }) => urlsOf(was.path) !== urlsOf(now.path));
  if (moved.length === 0) return;
  file.tree.forEachDescendant((node) => {
    const isText = Node.isStringLiteral(node) || Node.isNoSubstitutionTemplateLiteral(node);
    const url = isText || Node.isTemplateHead(node) ? node.getLiteralText().split("?")[0]! : "";
    const found =
      url.startsWith("/") && moved.find(({ was, now }) => leadsTo(url, was.path) && !leadsTo(url, now.path));
    if (!found) return;
    // A shorter path that is still there is likely to be meant, unless the string is used as a prefix.
    if (paths.includes(url) && !/\.startsWith\(/.test(node.getParentOrThrow().getText())) return;
    file.doubt(node, found.cause, `may name a URL of ${found.was.path}`);
  });
}

function leadsTo(url: string, path: string): boolean {
  const [given, own] = [url.replace(/\/$/, "").split("/"), path.split("/")];
  const fits = (segment: string, index: number): boolean => segment === own[index] || own[index]!.includes("{");
  return given.length > 1 && given.length <= own.length && given.every(fits);
}

export function noteTag(file: UserFile, { was, now, cause }: Followed): void {
  if (was.baseName === now.baseName || !/\.tags?\b/.test(file.text)) return;
  for (const literal of file.tree.getDescendantsOfKind(SyntaxKind.StringLiteral)) {
    const text = literal.getLiteralText();
    if (!text.includes("/") && `${pascalCase(text)}ViewBase` === was.baseName)
      file.doubt(literal, cause, `may name the tag ${text}`);
  }
}
