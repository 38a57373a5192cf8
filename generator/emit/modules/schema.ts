import { type Code, code, indent, LINE_WIDTH, list } from "../../code/code.js";
import { ModuleScope } from "../../code/module-scope.js";
import type { Definition } from "../../load/document.js";
import type { ApiModel } from "../../model/model.js";
import { tooManyCombinations } from "../../schema/check-schemas.js";
import { declareDefinitionFunctions } from "../functions.js";
import { definitionTypes } from "../types/declare-type.js";
import { typeFor } from "../types/types.js";
import { type ModuleCode, moduleOf, type ModuleWriter } from "./module.js";

export interface SchemaCode extends ModuleCode {
  /** The exported declarations of its types. */
  types: Code;
}

export function emitSchema(definition: Definition, model: ApiModel): SchemaCode {
  try {
    return writeSchema(definition, model);
  } catch (error) {
    // The depth of what is written is limited at load, so only merged forms can lead on for this long.
    if (!String(error).includes("call stack")) throw error;
    throw tooManyCombinations(definition, model.context.reporter);
  }
}

function writeSchema({ id }: Definition, { names, context }: ApiModel): SchemaCode {
  const { file, stem, ...exported } = names.get(id)!;
  const scope = new ModuleScope(names, Object.values(exported), id);
  const constant = scope.claim(`${stem}Schema`);
  const types = definitionTypes(id, scope, context);
  const functions = declareDefinitionFunctions(id, scope, context);
  scope.constants.unshift(namedSchema(constant, id, functions, { scope, context }));
  return { types, ...moduleOf(scope, file, ".") };
}

/** The user's way to check and decode a value. The annotation lets a bundler leave it out where it is not used. */
function namedSchema(name: Code, $ref: string, functions: readonly Code[], { scope, context }: ModuleWriter): Code {
  const reference = { $ref };
  const whole = typeFor(reference, "reply", scope, context);
  // A client's decoders fill in no defaults.
  const input = typeFor(reference, context.side === "client" ? "input" : "filled", scope, context);
  const types = whole.toString() === input.toString() ? whole : code`${whole}, ${input}`;
  const head = code`export const ${name}: ${scope.runtimeType("NamedSchema")}<${types}> =`;
  const callee = code`/* @__PURE__ */ ${scope.runtime("namedSchema")}`;
  const made = code`${callee}${list("()", functions, LINE_WIDTH - callee.length - 3)};`;
  return head.length + made.length < LINE_WIDTH ? code`${head} ${made}` : code`${head}\n${indent(made)}`;
}
