import { Code } from "./code.js";
import { name } from "./escape.js";

/** What a named schema's module can export. */
export type DefinitionPart = "type" | "schema" | "definition" | "validate" | "receive" | "send" | "encode" | "values";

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

export interface ScopeOptions {
  /** The definition that it is the module of. */
  self?: string | undefined;
  /** A client imports only its schemas' builders as a namespace. */
  side?: "server" | "client" | undefined;
  /** What the runtime is imported as, in place of `s`. */
  namespace?: string | undefined;
}

export const USUAL_NAMESPACE = "s";

/** The types of values hold these, and a team's own templates paste such types beside imports of their own. */
const IMPORTED_BY_NAME: ReadonlySet<string> = new Set([
  ...["AnyObject", "Defined", "Without", "BinaryBody", "TextBody", "ServerSentEvent", "ServerSentComment"],
]);

/** The top-level names of one generated module: what it may import, and the constants that it needs. */
export class ModuleScope {
  readonly side: "server" | "client";
  /** What the runtime is imported as. */
  readonly namespace: string;
  usesNamespace = false;
  /** From the runtime, by exported name. */
  readonly runtimeImports: Map<string, ImportedName> = new Map();
  /** By the schema's file, then by exported name. */
  readonly schemaImports: Map<string, Map<string, ImportedName>> = new Map();
  /** From any other module: by package, or by path from the output folder; then by exported name. */
  readonly otherImports: Map<string, Map<string, ImportedName>> = new Map();
  readonly constants: Code[] = [];
  /** They come after the constants. */
  readonly functions: Code[] = [];
  /** The names that only templates of earlier releases use, and that are kept free for them. */
  readonly offered: ImportedName[] = [];

  readonly #names: ReadonlyMap<string, DefinitionNames>;
  readonly #self: string | undefined;
  readonly #taken: Set<string>;

  /** `taken` are the names that the module's template declares. */
  constructor(names: ReadonlyMap<string, DefinitionNames>, taken: Iterable<string>, options: ScopeOptions = {}) {
    this.#names = names;
    this.#self = options.self;
    this.#taken = new Set(taken);
    this.side = options.side ?? "server";
    this.namespace = this.claim(options.namespace ?? USUAL_NAMESPACE).toString();
  }

  /** A builder of schema values, or a type that belongs to them. */
  builder(exported: string): Code {
    this.usesNamespace = true;
    return Code.trusted(`${this.namespace}.${exported}`);
  }

  runtime(exported: string): Code {
    return this.side === "client" ? this.#fromRuntime(exported, false) : this.builder(exported);
  }

  runtimeType(exported: string): Code {
    const isNamed = this.side === "client" || IMPORTED_BY_NAME.has(exported);
    return isNamed ? this.#fromRuntime(exported, true) : this.builder(exported);
  }

  /** Lets a template use the runtime's types by their bare names. */
  offer(...types: string[]): void {
    for (const type of types) {
      if (!this.#taken.has(type)) this.offered.push({ name: type, localName: type, isType: true });
      this.#taken.add(type);
    }
  }

  definition(id: string, part: DefinitionPart): Code {
    const names = this.#names.get(id);
    if (!names) throw new Error(`No definition has the id ${id}`);
    if (id === this.#self) return name(names[part]);
    let imports = this.schemaImports.get(names.file);
    if (!imports) this.schemaImports.set(names.file, (imports = new Map()));
    return this.#import(imports, names[part], part === "type", part === "type" ? "Schema" : "");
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
    let free = wanted;
    while (this.#taken.has(free)) free += "_";
    this.#taken.add(free);
    return name(free);
  }

  /** The same with a number, for a name that may be wanted many times. */
  claimNumbered(wanted: string): Code {
    let number = 2;
    if (!this.#taken.has(wanted)) return this.claim(wanted);
    while (this.#taken.has(wanted + number)) number++;
    return this.claim(wanted + number);
  }

  #fromRuntime(exported: string, isType: boolean): Code {
    return this.#import(this.runtimeImports, exported, isType, isType ? "Type" : "Helper");
  }

  #fromOther(from: string, exported: string, isType: boolean, suffix: string): Code {
    let imports = this.otherImports.get(from);
    if (!imports) this.otherImports.set(from, (imports = new Map()));
    return this.#import(imports, exported, isType, suffix);
  }

  #import(imports: Map<string, ImportedName>, exported: string, isType: boolean, suffix: string): Code {
    let imported = imports.get(exported);
    if (!imported) {
      const localName = this.claim(this.#taken.has(exported) ? exported + suffix : exported).toString();
      imports.set(exported, (imported = { name: exported, localName, isType }));
    }
    if (!isType) imported.isType = false;
    return Code.trusted(imported.localName);
  }
}
