/** Works out which methods and files the user's views lack. */
import { lstatSync } from "node:fs";
import { join } from "node:path";
import { failure } from "../diagnostics/diagnostic.js";
import type { StarterImport, Starters, StarterView } from "../render/rendered.js";
import { type AddedMethod, relativePath, type ViewEdit } from "../output/changes.js";
import { withoutEnding } from "../output/shared-files.js";
import { type Addition, addMethods } from "./add-methods.js";
import { isSame, type Lineage, Lineages, mentions } from "./lineage.js";
import { lineAt } from "./outline.js";
import { faultOf, parse, runtimeSpecifier } from "./parse.js";
import { findRegistry, planRegistry, type Served } from "./plan-registry.js";
import { noteRemovedCode } from "./removed.js";
import type { RenameGroup } from "./renames/groups.js";
import { type UserModule, type UserModules, specifierFor } from "./user-modules.js";
import { restyleModule, type Style, styleOf } from "./style.js";

export interface ViewsOptions {
  out: string;
  views: string;
  importEnding: string;
  cwd: string;
  /** The project's folder, where that is above `cwd`. */
  home?: string | undefined;
  /** The folder of the generated client, whose callers follow renames too. */
  client?: string | undefined;
  /** Whether the user's code is changed to follow renames. */
  fix?: boolean | undefined;
}

interface Gap {
  lineage: Lineage;
  view: StarterView;
  names: string[];
}

/** The views of the `open` renames are left as they are: a second class would lack the first one's policies. */
export function planViews(
  starters: Starters,
  contents: ReadonlyMap<string, string>,
  sources: UserModules,
  open: readonly RenameGroup[],
  options: ViewsOptions,
): { edits: ViewEdit[]; pathsWithoutClass: string[] } {
  const lineages = new Lineages(sources, starters.views, options.out, contents.keys());
  const waiting = new Set(open.flatMap((one) => one.waiting));
  const behind = open.flatMap(({ renames }) => renames.operations.map(({ was }) => was));
  const isWaiting = ({ view, gone }: Lineage): boolean =>
    view ? waiting.has(view.baseName) : behind.some(({ baseName }) => baseName === gone);
  const found = lineages.all().filter((lineage) => !isWaiting(lineage));
  const registry = findRegistry(sources, options.views);

  const byView = new Map<StarterView | undefined, Lineage[]>();
  for (const lineage of found)
    if (lineage.view) byView.set(lineage.view, [...(byView.get(lineage.view) ?? []), lineage]);
  const broken = [...sources.inFolder.values()].filter(({ isBroken }) => isBroken);
  const taken = new Set(
    [...sources.inFolder.keys(), join(options.views, "index.ts")].map((file) => file.toLowerCase()),
  );
  const served: Served[] = [];
  const starts: { view: StarterView; file: string }[] = [];
  for (const view of starters.views.filter(({ baseName }) => !waiting.has(baseName))) {
    const own = byView.get(view);
    if (own?.some(({ chain }) => chain[0]!.declaration.isConcrete)) served.push(servedBy(view, own));
    else if (mayStart(view, own?.[0], broken, registry, sources, options)) {
      const file = freeName(join(options.views, view.file), taken);
      starts.push({ view, file });
      served.push({ view, file, className: view.className, exportedAs: view.className });
    }
  }

  const gaps = gapsIn(found);
  // The registry stands for the folder: new files follow it, as do files that show no style of their own.
  const style = registry && gaps.length + starts.length > 0 ? styleOf(parse(registry.text, registry.file)) : undefined;
  const known = new Set([...starters.views.flatMap(({ paths }) => paths), ...behind.map(({ path }) => path)]);
  const edits = [
    ...fillGaps(gaps, style, lineages, sources, options),
    ...starts.map(({ view, file }) => start(view, file, style)),
    ...planRegistry(registry, served, known, starters, lineages, sources, options),
  ];
  noteRemovedCode(found, lineages, sources, contents);
  const settled = new Set(served.map(({ view }) => view));
  const pathsWithoutClass = starters.views
    .filter((view) => !settled.has(view))
    .flatMap((view) => {
      const hasLostClass = waiting.has(view.baseName) && !lineages.all().some((lineage) => lineage.view === view);
      return view.paths.filter((path) => hasLostClass || !mayBeRegistered(path, sources));
    });
  return { edits, pathsWithoutClass };
}

/** An entry may point at a class outside the views folder, and a file that does not parse may hold one. */
function mayBeRegistered(path: string, sources: UserModules): boolean {
  return [...sources.inFolder.values()].some(({ isBroken, text, outline }) =>
    isBroken ? text.includes(path) : outline.pathKeys.some((key) => key.path === path),
  );
}

export function checkApart(generated: Iterable<string>, { out, views, cwd }: ViewsOptions): void {
  const inside = relativePath(out, views).toLowerCase();
  if (inside !== "." && ![...generated].some((path) => path.toLowerCase().startsWith(`${inside}/`))) return;
  throw failure({
    code: "views-in-output",
    message: `The views folder ${relativePath(cwd, views)} also holds generated files`,
    hint: "Give your views a folder of their own, such as src/views beside src/api.",
  });
}

/** A method goes to the topmost class that can serve, and its subclasses inherit it. */
function gapsIn(found: readonly Lineage[]): Gap[] {
  return found.flatMap((lineage) => {
    const { chain, view } = lineage;
    if (!view || chain.findLastIndex(({ declaration }) => declaration.isConcrete) !== 0) return [];
    const has = (name: string): boolean =>
      chain.some(({ declaration }) => declaration.members.some((member) => member.name === name));
    const names = view.methodNames.filter((name) => !has(name));
    return names.length > 0 ? [{ lineage, view, names }] : [];
  });
}

/** Of several classes for one view, the one with the starter's name, else one that no other extends. */
function servedBy(view: StarterView, own: readonly Lineage[]): Served {
  const classes = own.map(({ chain }) => chain[0]!).filter(({ declaration }) => declaration.isConcrete);
  const isLeaf = (one: (typeof classes)[number]): boolean =>
    !own.some(({ chain }) => chain[0]!.declaration.isConcrete && chain.slice(1).some((link) => isSame(link, one)));
  const { source, declaration } =
    classes.find((one) => one.declaration.name === view.className) ?? classes.find(isLeaf) ?? classes[0]!;
  const exported = [...source.outline.exports].find(([, one]) => !one.specifier && one.name === declaration.name);
  const className = declaration.name === "default" ? view.className : declaration.name;
  return { view, file: source.file, className, exportedAs: exported?.[0] };
}

/** A second class beside one that we merely cannot see would hide the user's work. */
function mayStart(
  view: StarterView,
  partial: Lineage | undefined,
  broken: readonly UserModule[],
  registry: UserModule | undefined,
  sources: UserModules,
  { views }: ViewsOptions,
): boolean {
  const file = join(views, view.file);
  if (broken.some((source) => source.file === file || mentions(source.text, view.baseName))) return false;
  const hint = `Its methods are not checked until a top-level class in ${sources.shown(views)} extends ${view.baseName}.`;
  const message = `No class that can serve ${view.paths.join(", ")} was found, so none is changed or started`;
  const namesake = sources.inFolder.get(file);
  const holder =
    partial?.chain[0]!.source ?? (namesake && mentions(namesake.text, view.baseName) ? namesake : undefined);
  if (holder) {
    sources.note("view-not-found", holder, undefined, message, hint);
    return false;
  }
  const key = registry?.outline.pathKeys.find(({ path }) => view.paths.includes(path));
  if (!registry || !key) return true;
  // An entry that points at the starter's own missing file is one whose file was deleted, to be started again.
  const module = specifierFor(registry.file, file, "");
  const specifiers = registry.text.match(/(?<=["'])\.[^"'\n]+(?=["'])/g) ?? [];
  if (!namesake && specifiers.some((specifier) => withoutEnding(specifier) === module)) return true;
  sources.note("view-not-found", registry, key.position, message, hint);
  return false;
}

function freeName(wanted: string, taken: Set<string>): string {
  let file = wanted;
  while (taken.has(file.toLowerCase()) || lstatSync(file, { throwIfNoEntry: false })) {
    file = file.replace(/\.\w+$/, "-view$&");
  }
  taken.add(file.toLowerCase());
  return file;
}

function start(view: StarterView, file: string, style: Style | undefined): ViewEdit {
  const after = style ? restyleModule(view.content(), style) : view.content();
  return { file, after, methods: methodsOf(view, view.methodNames, view.className), paths: [] };
}

function methodsOf(view: StarterView, names: readonly string[], className: string): AddedMethod[] {
  return names.map((name) => {
    const { operationId, label } = view.method(name);
    return { className, name, operationId, label };
  });
}

function fillGaps(
  gaps: readonly Gap[],
  style: Style | undefined,
  lineages: Lineages,
  sources: UserModules,
  { out, importEnding }: ViewsOptions,
): ViewEdit[] {
  const edits: ViewEdit[] = [];
  for (const source of new Set(gaps.map(({ lineage }) => lineage.chain[0]!.source))) {
    const { file, text, outline } = source;
    const additions: Addition[] = [];
    const methods: AddedMethod[] = [];
    for (const { lineage, view, names } of gaps.filter((gap) => gap.lineage.chain[0]!.source === source)) {
      const { name: className, position } = lineage.chain[0]!.declaration;
      const base = [...outline.imports.values()].find(({ specifier }) => lineages.namesBase(source, specifier!, view));
      const specifierOf = ({ from, name }: StarterImport): string =>
        from === "base"
          ? (base?.specifier ?? view.baseSpecifier ?? specifierFor(file, join(out, view.baseFile), importEnding))
          : runtimeSpecifier(view.content(), name);
      additions.push({
        className,
        methods: names.map((name) => view.method(name)),
        order: view.methodNames,
        specifierOf,
      });
      methods.push(...methodsOf(view, names, className).map((one) => ({ ...one, line: lineAt(text, position) })));
    }
    const after = addMethods(text, file, additions, style);
    const fault = faultOf(parse(after, file));
    if (fault) throw brokenStarter(sources.shown(file), fault.message);
    edits.push({ file, before: text, after, methods, paths: [] });
  }
  return edits;
}

function brokenStarter(file: string, fault: string): Error {
  return failure({
    code: "bad-starter",
    message: `The new methods would leave ${file} with a syntax error (${fault}), so nothing is written`,
    hint: "If you override the starter templates, check what they give for one method.",
    file,
  });
}
