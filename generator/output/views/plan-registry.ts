/** Works out which paths the user's registry lacks. */
import { lstatSync } from "node:fs";
import { join } from "node:path";
import type { Starters, StarterView } from "../../render/rendered.js";
import { relativePath, type ViewEdit } from "../changes.js";
import { ATTRIBUTES_NAME, REGISTRY_ATTRIBUTES } from "../git-attributes.js";
import type { Entry } from "./add-entries.js";
import type { Lineages } from "./lineage.js";
import type { PathKey } from "./outline.js";
import type { ViewsOptions } from "./plan-views.js";
import { noteOddEntries } from "./removed.js";
import { loadEditor, type Source, type Sources, specifierFor } from "./sources.js";

/** A view and the user's class for it, which may be about to be started. */
export interface Served {
  view: StarterView;
  file: string;
  className: string;
  exportedAs: string | undefined;
}

/** `index.ts`, unless the registry has moved to another file that imports the `Views` type. */
export function findRegistry(sources: Sources, views: string): Source | undefined {
  const index = sources.inFolder.get(join(views, "index.ts"));
  const isTyped = ({ outline, state, text }: Source): boolean =>
    state === "broken"
      ? /\bsatisfies Views\b/.test(text)
      : [...outline.imports.values()].some(({ name }) => name === "Views");
  if (index && (index.state === "broken" || isTyped(index) || index.outline.pathKeys.length > 0)) return index;
  const weight = ({ outline }: Source): number => (outline.hasSpread ? Number.MAX_VALUE : outline.pathKeys.length);
  return [...sources.inFolder.values()].filter(isTyped).toSorted((a, b) => weight(b) - weight(a))[0] ?? index;
}

export async function planRegistry(
  registry: Source | undefined,
  served: readonly Served[],
  starters: Starters,
  lineages: Lineages,
  sources: Sources,
  options: ViewsOptions,
): Promise<ViewEdit[]> {
  if (!registry) return startRegistry(served, starters, sources, options);
  const wanted = new Set(starters.views.flatMap((view) => view.paths));
  const unregistered = (keys: readonly PathKey[]): { one: Served; path: string }[] => {
    const holders = registry.outline.hasSpread ? [...sources.inFolder.values()] : [];
    const registered = new Set(
      [...keys, ...holders.flatMap(({ outline }) => outline.pathKeys)].map(({ path }) => path),
    );
    return served.flatMap((one) =>
      one.view.paths.filter((path) => !registered.has(path)).map((path) => ({ one, path })),
    );
  };
  const likely = likelyKeys(registry, wanted);
  if (likely && unregistered(likely).length === 0) return [];

  await sources.confirm(registry);
  if (registry.state === "broken") return [];
  const { file, text } = registry;
  const { position, computedKeys } = (await loadEditor()).readRegistry(text, file);
  const keys = registry.outline.pathKeys.filter(({ object }) => object === position);
  noteOddEntries(registry, keys, wanted, sources);
  // The entries that a spread brings in may be in a file that does not parse.
  if (registry.outline.hasSpread && [...sources.inFolder.values()].some(({ state }) => state === "broken")) return [];
  const computed = new Set(await Promise.all(computedKeys.map((name) => lineages.viewOf(registry, name))));
  const entries = unregistered(keys)
    .filter(({ one }) => !computed.has(one.view))
    .flatMap(({ one, path }) => entryFor(one, path, file, sources, options));
  const edit = await withEntries(registry, entries, sources);
  return edit ? [{ ...edit, before: text }] : [];
}

/**
 * The registry's keys, where that is plain without the parser: one object has wanted paths, each once, and no others.
 * The file may have more objects with paths for keys, such as the `extraViews`.
 */
function likelyKeys({ outline: { pathKeys } }: Source, wanted: ReadonlySet<string>): PathKey[] | undefined {
  const first = pathKeys.find(({ path }) => wanted.has(path)) ?? pathKeys[0];
  const isPlain = pathKeys.every(({ path, object }) => wanted.has(path) === (object === first?.object));
  const keys = pathKeys.filter(({ path }) => wanted.has(path));
  return isPlain && new Set(keys.map(({ path }) => path)).size === keys.length ? keys : undefined;
}

async function startRegistry(
  served: readonly Served[],
  starters: Starters,
  sources: Sources,
  options: ViewsOptions,
): Promise<ViewEdit[]> {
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
  const edit = await withEntries({ file, text }, entries, sources);
  const paths = [...plain.flatMap(({ view }) => view.paths), ...(edit?.paths ?? [])];
  const edits: ViewEdit[] = [{ file, after: edit?.after ?? text, methods: [], paths }];
  const attributes = join(options.views, ATTRIBUTES_NAME);
  if (lstatSync(attributes, { throwIfNoEntry: false })) return edits;
  return [{ file: attributes, after: REGISTRY_ATTRIBUTES, methods: [], paths: [] }, ...edits];
}

function entryFor(one: Served, path: string, registry: string, sources: Sources, options: ViewsOptions): Entry[] {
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

async function withEntries(
  registry: Pick<Source, "file" | "text">,
  entries: readonly Entry[],
  sources: Sources,
): Promise<ViewEdit | undefined> {
  if (entries.length === 0) return undefined;
  const { file, text } = registry;
  const paths = entries.map(({ path }) => path);
  const after = (await loadEditor()).addEntries(text, file, entries);
  if (after !== undefined) return { file, after, methods: [], paths };
  const more = paths.length > 1 ? ` and ${paths.length - 1} more` : "";
  const message = `No registry was found in this file, so it gets no entry for ${paths[0]}${more}`;
  const hint = "Write it as `export const views = { ... } satisfies Views`, or add the entries yourself.";
  sources.note("registry-not-found", registry, undefined, message, hint);
  return undefined;
}
