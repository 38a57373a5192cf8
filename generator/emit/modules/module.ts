import { posix } from "node:path";
import { type Code, code, LINE_WIDTH, list } from "../../code/code.js";
import { name } from "../../code/escape.js";
import type { ImportedName, ModuleScope } from "../../code/module-scope.js";
import type { SchemaContext } from "../../schema/context.js";
import { sortedBy } from "../../model/settle-names.js";

/** The `specifier` helper turns this into the runtime that the project has. */
export const RUNTIME = "@viewsmith/runtime";
export const CODEGEN = `${RUNTIME}/codegen/v1`;

/** The module that is being written. */
export interface ModuleWriter {
  scope: ModuleScope;
  context: SchemaContext;
}

export interface Import {
  /** What stands between `import` and `from`. */
  clause: Code;
  from: string;
}

/** What a module with types and validators needs at its top level. */
export interface ModuleCode {
  file: string;
  imports: Import[];
  constants: Code[];
  functions: Code[];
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
export function moduleOf(scope: ModuleScope, file: string, schemas: string, own: Import[] = []): ModuleCode {
  const imports = [
    ...(scope.runtimeImports.size > 0 ? [importOf(scope.runtimeImports.values(), CODEGEN)] : []),
    ...sortedBy(scope.otherImports, ([from]) => from).map(([from, names]) =>
      importOf(names.values(), from.startsWith(".") ? posix.join("..", from) : from),
    ),
    ...own,
    ...sortedBy(scope.schemaImports, ([schemaFile]) => schemaFile).map(([schemaFile, names]) =>
      importOf(names.values(), `${schemas}/${schemaFile}`),
    ),
  ];
  return { file, imports, constants: scope.constants, functions: scope.functions };
}
