/** Finds the user's classes by what they extend, so their names and files are the user's to choose. */
import { dirname, join, resolve, sep } from "node:path";
import type { StarterView } from "../render/rendered.js";
import { withoutEnding } from "../output/shared-files.js";
import type { Binding, Declaration } from "./outline.js";
import type { UserModule, UserModules } from "./user-modules.js";

export type Base = Pick<StarterView, "baseName" | "baseFile">;

export interface Declared {
  source: UserModule;
  declaration: Declaration;
}

/** What a name stands for. `gone` is a generated class that is no longer generated. */
type Meaning<View> = Declared | { view: View } | { gone: string } | undefined;

export interface Lineage<View = StarterView> {
  /** The declaration, then everything of the user's that it inherits from. */
  chain: Declared[];
  view?: View;
  gone?: string;
}

const ENDINGS = [".ts", ".tsx", ".mts", ".cts", `${sep}index.ts`];

export class Lineages<View extends Base = StarterView> {
  readonly #sources: UserModules;
  readonly #out: string;
  readonly #byBaseName: Map<string, View>;
  /** By absolute path without an ending. */
  readonly #byBaseModule: Map<string, View>;
  readonly #generated: Set<string>;

  /** `generated` are all the files of the output, relative to `out`. */
  constructor(sources: UserModules, views: readonly View[], out: string, generated: Iterable<string>) {
    this.#sources = sources;
    this.#out = out;
    this.#byBaseName = new Map(views.map((view) => [view.baseName, view]));
    this.#byBaseModule = new Map(views.map((view) => [withoutEnding(join(out, view.baseFile)), view]));
    this.#generated = new Set([...generated].map(withoutEnding));
  }

  /** Of everything that the views folder declares. */
  all(): Lineage<View>[] {
    const lineages: Lineage<View>[] = [];
    for (const source of this.#sources.inFolder.values()) {
      for (const declaration of source.outline.declarations) lineages.push(this.#trace({ source, declaration }));
    }
    return lineages;
  }

  /** The generated view that a name in a file is, or descends from. */
  viewOf(source: UserModule, name: string): View | undefined {
    return this.#trace(this.#local(source, name, new Set())).view;
  }

  /** Whether a specifier in a file names a view's generated module. */
  namesBase(source: UserModule, specifier: string, view: View): boolean {
    const module = withoutEnding(specifier);
    if (!module.startsWith(".")) return module.endsWith(`/${withoutEnding(view.baseFile)}`);
    return this.#byBaseModule.get(resolve(dirname(source.file), module))?.baseName === view.baseName;
  }

  #trace(start: Meaning<View>): Lineage<View> {
    const lineage: Lineage<View> = { chain: [] };
    const meanings = [start];
    for (const meaning of meanings) {
      if (!meaning) continue;
      if ("view" in meaning) lineage.view ??= meaning.view;
      else if ("gone" in meaning) lineage.gone ??= meaning.gone;
      else if (!lineage.chain.some((link) => isSame(link, meaning))) {
        lineage.chain.push(meaning);
        for (const name of meaning.declaration.parents) meanings.push(this.#local(meaning.source, name, new Set()));
      }
    }
    return lineage;
  }

  #local(source: UserModule, dotted: string, seen: Set<string>): Meaning<View> {
    const [name = "", ...members] = dotted.split(".");
    const imported = source.outline.imports.get(name);
    if (imported) return this.#follow(source, imported, members, seen);
    if (members.length > 0) return undefined;
    const declaration = source.outline.declarations.find((one) => one.name === name);
    return declaration && { source, declaration };
  }

  #follow(source: UserModule, binding: Binding, members: readonly string[], seen: Set<string>): Meaning<View> {
    const [name = "", ...rest] = binding.name === "*" ? members : [binding.name, ...members];
    const { specifier } = binding;
    if (specifier === undefined) return this.#local(source, [name, ...rest].join("."), seen);
    const view = rest.length === 0 ? this.#byBaseName.get(name) : undefined;
    const isRelative = specifier.startsWith(".");
    const module = withoutEnding(isRelative ? resolve(dirname(source.file), specifier) : specifier);

    if (isRelative && module.startsWith(this.#out + sep) && !this.#sources.inFolder.has(`${module}.ts`)) {
      if (view) return { view };
      const isGenerated = this.#generated.has(module.slice(this.#out.length + 1).replaceAll(sep, "/"));
      const isGone = isGenerated ? this.#byBaseModule.has(module) : name.endsWith("ViewBase");
      if (isGone || isGenerated) return isGone ? { gone: name } : undefined;
    }
    if (view && !isRelative && this.namesBase(source, specifier, view)) return { view };
    const target = isRelative ? this.#moduleAt(module) : this.#behindAlias(module);
    const meaning = target && this.#exported(target, name, rest, seen);
    if (meaning) return meaning;
    // A path alias, or a file that was moved without mending its imports: the name has to do.
    if (view && (!target || !isRelative)) return { view };
    const isOurs = !isRelative && name.endsWith("ViewBase") && !target && module.includes("/views/");
    return isOurs ? { gone: name } : undefined;
  }

  #exported(source: UserModule, name: string, members: readonly string[], seen: Set<string>): Meaning<View> {
    const key = `${source.file}\0${name}`;
    if (seen.has(key)) return undefined;
    seen.add(key);
    const binding = source.outline.exports.get(name);
    if (binding) return this.#follow(source, binding, members, seen);
    for (const specifier of source.outline.stars) {
      const meaning = this.#follow(source, { specifier, name }, members, seen);
      if (meaning && !("gone" in meaning)) return meaning;
    }
    return undefined;
  }

  #moduleAt(module: string): UserModule | undefined {
    for (const ending of ENDINGS) {
      const source = this.#sources.get(module + ending);
      if (source) return source;
    }
    return undefined;
  }

  /** `@/views/base` or `#views/base` is taken for the file in the views folder whose path ends most like it. */
  #behindAlias(module: string): UserModule | undefined {
    const parts = module.replace(/^[@#~$]/, "").split("/");
    for (let start = 0; start < Math.min(2, parts.length); start++) {
      const tail = sep + parts.slice(start).join(sep);
      for (const [file, source] of this.#sources.inFolder) {
        if (ENDINGS.some((ending) => file.endsWith(tail + ending))) return source;
      }
    }
    return undefined;
  }
}

export function isSame(a: Declared, b: Declared): boolean {
  return a.source === b.source && a.declaration.name === b.declaration.name;
}

/** Whether a text has the name as a whole word. */
export function mentions(text: string, name: string): boolean {
  const isPart = (character: string = ""): boolean => /[\w$]/.test(character);
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    if (!isPart(text[at - 1]) && !isPart(text[at + name.length])) return true;
  }
  return false;
}
