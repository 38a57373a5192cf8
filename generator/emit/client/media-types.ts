/** Media types of one list that differ only in a parameter, such as `application/json; version=2`. */
import { type Code, code } from "../../code/code.js";
import { literal, literalWithin } from "../../code/escape.js";
import type { ModuleScope } from "../../code/module-scope.js";
import type { Content } from "../../load/document.js";
import type { ContentModel } from "../../model/model.js";

const siblingsOf = ({ mediaType }: Content, contents: readonly ContentModel[]): Content[] =>
  contents.flatMap(({ source }) => (source.mediaType === mediaType ? source : []));

const isBare = ({ parameters = {} }: Content): boolean => Object.keys(parameters).length === 0;

/** Its `mediaType` in a call or a reply. Of siblings, the one without parameters, or else the first, has the plain name. */
export function mediaTypeName(source: Content, contents: readonly ContentModel[]): string {
  const siblings = siblingsOf(source, contents);
  return source === (siblings.find(isBare) ?? siblings[0]) ? source.mediaType : source.declaredAs;
}

/** The runtime's `matches`, where there are siblings to tell it from. */
export function matcherOf(source: Content, contents: readonly ContentModel[], scope: ModuleScope): Code | undefined {
  if (isBare(source)) return undefined;
  const names = siblingsOf(source, contents).flatMap(({ parameters = {} }) => Object.keys(parameters));
  const parameters = { ...Object.fromEntries(names.map((name) => [name, null])), ...source.parameters };
  const matcher = scope.runtime("withParameters");
  return code`/* @__PURE__ */ ${matcher}(${literal(source.mediaType)}, ${literalWithin(parameters, 60)})`;
}
