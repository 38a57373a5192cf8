import { posix } from "node:path";
import { type Code, code, LINE_WIDTH, list } from "../../code/code.js";
import { name } from "../../code/escape.js";
import type { ImportedName, ModuleScope } from "../../code/module-scope.js";
import { sortedBy } from "../../model/settle-names.js";
import type { EmitContext } from "../layout.js";

/** The `specifier` helper turns this into the runtime that the project has. */
export const RUNTIME = "@viewsmith/runtime";
export const CODEGEN = `${RUNTIME}/codegen/v2`;
/** A client imports from these two, which hold nothing of the server. */
const CLIENT = `${RUNTIME}/client`;
const SCHEMA_BUILDERS = `${CODEGEN}-schema`;

/** The module that is being written. */
export interface ModuleWriter {
  scope: ModuleScope;
  context: EmitContext;
}

export interface Import {
  /** What stands between `import` and `from`. */
  clause: Code;
  from: string;
}

/** Names that a module may import from one other. */
export interface Wanted {
  names: ImportedName[];
  from: string;
}

/** All that a module may import. */
export interface Candidates {
  namespace: { name: string; from: string };
  /** The first is the runtime. */
  named: Wanted[];
  /** More of the runtime's names, which only templates of earlier releases use. */
  offered: ImportedName[];
}

/** A symbol, so that templates do not see it. */
export const CANDIDATES: unique symbol = Symbol("candidates");

/** What a module with types and schema values needs at its top level. */
export interface ModuleCode {
  file: string;
  imports: Import[];
  constants: Code[];
  functions: Code[];
  [CANDIDATES]: Candidates;
}

/** Columns of an import beside its names and its module: the keywords, the quotes and a file's ending. */
const IMPORT_WORDS = 'import  from ".js";'.length;

export function importOf(names: Iterable<ImportedName>, from: string): Import {
  const sorted = sortedBy(names, (imported) => imported.name.toLowerCase() + imported.name);
  // `import { type A }` would still load the module under verbatimModuleSyntax.
  const areTypes = sorted.every(({ isType }) => isType);
  const items = sorted.map((imported) => {
    const own = name(imported.name);
    const item = imported.localName === imported.name ? own : code`${own} as ${name(imported.localName)}`;
    return imported.isType && !areTypes ? code`type ${item}` : item;
  });
  const room = items.length === 1 ? Infinity : LINE_WIDTH - IMPORT_WORDS - from.length - (areTypes ? 5 : 0);
  const braces = list("{}", items, room);
  return { clause: areTypes ? code`type ${braces}` : braces, from };
}

export function imported(exported: string, isType: boolean): ImportedName {
  return { name: exported, localName: exported, isType };
}

/** Called once nothing more is added to the scope. `schemas` is the way to their folder. */
export function moduleOf(scope: ModuleScope, file: string, schemas: string, own: Wanted[] = []): ModuleCode {
  const isClient = scope.side === "client";
  const named: Wanted[] = [
    { names: [...scope.runtimeImports.values()], from: isClient ? CLIENT : CODEGEN },
    ...sortedBy(scope.otherImports, ([from]) => from).map(([from, names]) => ({
      names: [...names.values()],
      from: from.startsWith(".") ? posix.join("..", from) : from,
    })),
    ...own,
    ...sortedBy(scope.schemaImports, ([schemaFile]) => schemaFile).map(([schemaFile, names]) => ({
      names: [...names.values()],
      from: `${schemas}/${schemaFile}`,
    })),
  ];
  const { constants, functions, offered } = scope;
  const namespace = { name: scope.namespace, from: isClient ? SCHEMA_BUILDERS : CODEGEN };
  const imports = importsOf(scope.usesNamespace ? namespace : undefined, named);
  return { file, imports, constants, functions, [CANDIDATES]: { namespace, named, offered } };
}

export function importsOf(namespace: Candidates["namespace"] | undefined, named: readonly Wanted[]): Import[] {
  const imports = named.filter(({ names }) => names.length > 0).map(({ names, from }) => importOf(names, from));
  return namespace ? [{ clause: code`* as ${name(namespace.name)}`, from: namespace.from }, ...imports] : imports;
}
