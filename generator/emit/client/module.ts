import type { ModuleScope } from "../../code/module-scope.js";
import { type ModuleCode, moduleOf, type ModuleWriter } from "../modules/module.js";

export interface ClientWriter extends ModuleWriter {
  checksReplies: boolean;
}

export function clientModuleOf(scope: ModuleScope, file: string): ModuleCode {
  return moduleOf(scope, file, "../schemas");
}
