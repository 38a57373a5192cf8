/** Works out which paths the user's registry lacks. */
import { lstatSync } from "node:fs";
import { join } from "node:path";
import type { Starters, StarterView } from "../render/rendered.js";
import { relativePath, type ViewEdit } from "../output/changes.js";
import { ATTRIBUTES_NAME, REGISTRY_ATTRIBUTES } from "../output/git-attributes.js";
import { addEntries, type Entry, readRegistry } from "./add-entries.js";
import type { Lineages } from "./lineage.js";
import type { ViewsOptions } from "./plan-views.js";
import { noteOddEntries } from "./removed.js";
import { type UserModule, type UserModules, specifierFor } from "./user-modules.js";

/** A view and the user's class for it, which may be about to be started. */
export interface Served {
  view: StarterView;
  file: string;
  className: string;
  exportedAs: string | undefined;
}

/** `index.ts`, unless the registry has moved to another file that imports the `Views` type. */
export function findRegistry(sources: UserModules, views: string): UserModule | undefined {
  const index = sources.inFolder.get(join(views, "index.ts"));
  const isTyped = ({ outline, isBroken, text }: UserModule): boolean =>
    isBroken ? /\bsatisfies Views\b/.test(text) : [...outline.imports.values()].some(({ name }) => name === "Views");
  if (index && (index.isBroken || isTyped(index) || index.outline.pathKeys.length > 0)) return index;
  const weight = ({ outline }: UserModule): number => (outline.hasSpread ? Number.MAX_VALUE : outline.pathKeys.length);
  return [...sources.inFolder.values()].filter(isTyped).toSorted((a, b) => weight(b) - weight(a))[0] ?? index;
}

/** `known` are the paths whose entries need no warning. */
export function planRegistry(
  registry: UserModule | undefined,
  served: readonly Served[],
  known: ReadonlySet<string>,
  starters: Starters,
  lineages: Lineages,
  sources: UserModules,
  options: ViewsOptions,
): ViewEdit[] {
  if (!registry) return startRegistry(served, starters, sources, options);
  if (registry.isBroken) return [];
  const { file, text } = registry;
  const { position, computedKeys } = readRegistry(text, file);
  const keys = registry.outline.pathKeys.filter(({ object }) => object === position);
  noteOddEntries(registry, keys, known, sources);
  // The entries that a spread brings in may be in a file that does not parse.
  if (registry.outline.hasSpread && [...sources.inFolder.values()].some(({ isBroken }) => isBroken)) return [];
  const computed = new Set(computedKeys.map((name) => lineages.viewOf(registry, name)));
  const holders = registry.outline.hasSpread ? [...sources.inFolder.values()] : [];
  const registered = new Set([...keys, ...holders.flatMap(({ outline }) => outline.pathKeys)].map(({ path }) => path));
  const entries = served
    .filter(({ view }) => !computed.has(view))
    .flatMap((one) =>
      one.view.paths.flatMap((path) => (registered.has(path) ? [] : entryFor(one, path, file, sources, options))),
    );
  const edit = withEntries(registry, entries, sources);
  return edit ? [{ ...edit, before: text }] : [];
}

function startRegistry(
  served: readonly Served[],
  starters: Starters,
  sources: UserModules,
  options: ViewsOptions,
): ViewEdit[] {
  const file = join(options.views, "index.ts");
  const names = new Set(["views", "Views"]);
  const plain: Served[] = [];
  const entries: Entry[] = [];
  for (const one of served) {
    if (one.exportedAs === one.className && !names.has(one.className)) plain.push(one);
    else entries.push(...one.view.paths.flatMap((path) => entryFor(one, path, file, sources, options)));
    names.add(one.className);
  }
  const text = starters.registry(
    plain.map((one) => ({
      paths: one.view.paths,
      className: one.className,
      file: relativePath(options.views, one.file),
    })),
  );
  const edit = withEntries({ file, text }, entries, sources);
  const paths = [...plain.flatMap(({ view }) => view.paths), ...(edit?.paths ?? [])];
  const edits: ViewEdit[] = [{ file, after: edit?.after ?? text, methods: [], paths }];
  const attributes = join(options.views, ATTRIBUTES_NAME);
  if (lstatSync(attributes, { throwIfNoEntry: false })) return edits;
  return [{ file: attributes, after: REGISTRY_ATTRIBUTES, methods: [], paths: [] }, ...edits];
}

function entryFor(one: Served, path: string, registry: string, sources: UserModules, options: ViewsOptions): Entry[] {
  const { view, file, className, exportedAs } = one;
  if (file === registry) return [{ path, paths: view.paths, className }];
  if (exportedAs !== undefined) {
    const from = { specifier: specifierFor(registry, file, options.importEnding), name: exportedAs };
    return [{ path, paths: view.paths, className, from }];
  }
  const message = `${className} is not exported, so ${path} cannot be added to the registry`;
  sources.note("view-not-exported", { file, text: "" }, undefined, message, "Export it and generate again.");
  return [];
}

function withEntries(
  registry: Pick<UserModule, "file" | "text">,
  entries: readonly Entry[],
  sources: UserModules,
): ViewEdit | undefined {
  if (entries.length === 0) return undefined;
  const { file, text } = registry;
  const paths = entries.map(({ path }) => path);
  const after = addEntries(text, file, entries);
  if (after !== undefined) return { file, after, methods: [], paths };
  const more = paths.length > 1 ? ` and ${paths.length - 1} more` : "";
  const message = `No registry was found in this file, so it gets no entry for ${paths[0]}${more}`;
  const hint = "Write it as `export const views = { ... } satisfies Views`, or add the entries yourself.";
  sources.note("registry-not-found", registry, undefined, message, hint);
  return undefined;
}
