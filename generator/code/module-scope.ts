import { Code } from "./code.js";
import { name } from "./escape.js";

/** What a named schema's module can export. */
export type DefinitionPart = "type" | "validate" | "receive" | "send" | "encode" | "values";

/** A named schema's settled names. */
export interface DefinitionNames extends Record<DefinitionPart, string> {
  /** Its module under `schemas/`, without an ending. */
  file: string;
  /** Its name in camelCase. */
  stem: string;
}

export interface ImportedName {
  name: string;
  /** Differs from `name` where that is taken in the importing module. */
  localName: string;
  isType: boolean;
}

/** Something that was written for one module, and that serves any module with these imports from the runtime. */
export interface Portable<Result> {
  result: Result;
  imports: readonly ImportedName[];
}

/** The top-level names of one generated module: what it imports, and the functions and constants that it needs. */
export class ModuleScope {
  /** From the runtime's `codegen/v1`, by exported name. */
  readonly runtimeImports: Map<string, ImportedName> = new Map();
  /** By the schema's file, then by exported name. */
  readonly schemaImports: Map<string, Map<string, ImportedName>> = new Map();
  /** From any other module: by package, or by path from the output folder; then by exported name. */
  readonly otherImports: Map<string, Map<string, ImportedName>> = new Map();
  /** Constants come before functions in the module, and may refer to any function. */
  readonly constants: Code[] = [];
  readonly functions: Code[] = [];

  readonly #names: ReadonlyMap<string, DefinitionNames>;
  readonly #self: string | undefined;
  readonly #taken: Set<string>;
  readonly #shared = new Map<unknown, Code>();
  /** The runtime imports that the work within `reuse` has asked for; undefined once it has needed anything else. */
  #asked: Set<ImportedName> | undefined;

  /** `taken` are the names that the module's template declares; `self` is the definition that it is the module of. */
  constructor(names: ReadonlyMap<string, DefinitionNames>, taken: Iterable<string>, self?: string) {
    this.#names = names;
    this.#self = self;
    this.#taken = new Set(taken);
  }

  runtime(exported: string): Code {
    return this.#fromRuntime(exported, false);
  }

  runtimeType(exported: string): Code {
    return this.#fromRuntime(exported, true);
  }

  definition(id: string, part: DefinitionPart): Code {
    const names = this.#names.get(id);
    if (!names) throw new Error(`No definition has the id ${id}`);
    this.#asked = undefined;
    if (id === this.#self) return name(names[part]);
    let imports = this.schemaImports.get(names.file);
    if (!imports) this.schemaImports.set(names.file, (imports = new Map()));
    return Code.trusted(this.#import(imports, names[part], part === "type", "Schema").localName);
  }

  /** Starts the names of a definition's constants. */
  stemOf(id: string): string {
    return this.#names.get(id)!.stem;
  }

  /** An export of one of the user's modules. */
  fromUser({ name: exported, from }: { name: string; from: string }, isType: boolean): Code {
    return this.#fromOther(from, exported, isType, "Codec");
  }

  /** An export of a module that operations or schemas share, such as `responses/not-found`. */
  shared(path: string, exported: string, isType: boolean): Code {
    return this.#fromOther(`./${path}`, exported, isType, "Shared");
  }

  /** Takes a top-level name: `wanted`, with as many underscores after it as make it free. */
  claim(wanted: string): Code {
    this.#asked = undefined;
    return this.#take(wanted);
  }

  /** Declares a thing once however often it is used: `declare` runs for the first use of `key` and gives its name. */
  once(key: unknown, declare: () => Code): Code {
    this.#asked = undefined;
    let declared = this.#shared.get(key);
    if (!declared) this.#shared.set(key, (declared = declare()));
    return declared;
  }

  /** Gives what `write` gives, and keeps it in `known` for other modules if it is portable. */
  reuse<Key, Result>(known: Map<Key, Portable<Result>>, key: Key, write: () => Result): Result {
    const kept = known.get(key);
    const isAvailable = (one: ImportedName): boolean =>
      this.#fromRuntime(one.name, one.isType).toString() === one.localName;
    if (kept?.imports.every(isAvailable)) return kept.result;

    const outer = this.#asked;
    this.#asked = new Set();
    const result = write();
    const asked = this.#asked as Set<ImportedName> | undefined;
    if (asked) known.set(key, { result, imports: [...asked] });
    for (const imported of asked ?? []) outer?.add(imported);
    this.#asked = asked && outer;
    return result;
  }

  #take(wanted: string): Code {
    let free = wanted;
    while (this.#taken.has(free)) free += "_";
    this.#taken.add(free);
    return name(free);
  }

  #fromRuntime(exported: string, isType: boolean): Code {
    const imported = this.#import(this.runtimeImports, exported, isType, isType ? "Type" : "Helper");
    this.#asked?.add(imported);
    return Code.trusted(imported.localName);
  }

  #fromOther(from: string, exported: string, isType: boolean, suffix: string): Code {
    this.#asked = undefined;
    let imports = this.otherImports.get(from);
    if (!imports) this.otherImports.set(from, (imports = new Map()));
    return Code.trusted(this.#import(imports, exported, isType, suffix).localName);
  }

  #import(imports: Map<string, ImportedName>, exported: string, isType: boolean, suffix: string): ImportedName {
    let imported = imports.get(exported);
    if (!imported) {
      const localName = this.#take(this.#taken.has(exported) ? exported + suffix : exported).toString();
      imports.set(exported, (imported = { name: exported, localName, isType }));
    }
    if (!isType) imported.isType = false;
    return imported;
  }
}
