/** Reports the user's code for operations and paths that the description no longer has. It is never touched. */
import type { StarterView } from "../render/rendered.js";
import { type Lineage, type Lineages, mentions } from "./lineage.js";
import type { Member, PathKey } from "./outline.js";
import type { UserModule, UserModules } from "./user-modules.js";

const VERB = /^(?:get|put|post|delete|patch|trace|query)$/;
const HINT = "Its code is left alone, and may not compile until you delete or move it.";

/** `contents` has the text of each generated file, by its path in the output folder. */
export function noteRemovedCode(
  found: readonly Lineage[],
  lineages: Lineages,
  sources: UserModules,
  contents: ReadonlyMap<string, string>,
): void {
  const isRemoved = (
    source: UserModule,
    { name, isOverride, requestType = "" }: Member,
    view: StarterView,
  ): boolean => {
    if (view.methodNames.includes(name)) return false;
    if (VERB.test(name) && isOverride) return true;
    const type = source.outline.imports.get(requestType);
    if (type?.specifier === undefined || !lineages.namesBase(source, type.specifier, view)) return false;
    const isHandler = isOverride || VERB.test(name) || type.name.toLowerCase().startsWith(name.toLowerCase());
    return isHandler && !mentions(contents.get(view.baseFile) ?? "", type.name);
  };

  for (const { chain, view, gone } of found) {
    const { source, declaration } = chain[0]!;
    if (view) {
      for (const member of declaration.members.filter((one) => isRemoved(source, one, view))) {
        const message = `${declaration.name}.${member.name} handles an operation that ${view.paths.join(", ")} no longer has`;
        sources.note("removed-operation", source, member.position, message, HINT);
      }
    } else if (gone !== undefined) {
      const message = `${declaration.name} extends ${gone}, which is no longer generated: its operations were removed or moved`;
      sources.note("removed-view", source, declaration.position, message, HINT);
    }
  }
}

/** A union merge can bring a removed entry back, or keep an entry's old line beside its new one. */
export function noteOddEntries(
  registry: UserModule,
  keys: readonly PathKey[],
  wanted: ReadonlySet<string>,
  sources: UserModules,
): void {
  const seen = new Set<string>();
  for (const { path, position } of keys) {
    if (!wanted.has(path)) {
      const message = `The registry has an entry for ${path}, which is no longer in the description`;
      sources.note("removed-path", registry, position, message, HINT);
    } else if (seen.has(path)) {
      const message = `The registry has a second entry for ${path}, which hides the first`;
      sources.note("repeated-path", registry, position, message, "A merge may have kept both. Delete one.");
    }
    seen.add(path);
  }
}
