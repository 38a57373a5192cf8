import type { ModuleScope } from "../../code/module-scope.js";
import { CODEGEN, type ModuleCode, moduleOf, type ModuleWriter, RUNTIME } from "../modules/module.js";

/** The one module from which a client imports. */
export const CLIENT = `${RUNTIME}/client`;

export interface ClientWriter extends ModuleWriter {
  checksReplies: boolean;
}

/** Puts the client's subpath in place of the server's. */
export function forClient<Module extends ModuleCode>(module: Module): Module {
  for (const each of module.imports) if (each.from === CODEGEN) each.from = CLIENT;
  return module;
}

export function clientModuleOf(scope: ModuleScope, file: string): ModuleCode {
  return forClient(moduleOf(scope, file, "../schemas"));
}
