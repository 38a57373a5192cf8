/** The declarations by which a module exports a schema value, and the functions that are made of one. */
import { type Code, code } from "../../code/code.js";
import type { ModuleScope } from "../../code/module-scope.js";
import type { ModuleWriter } from "../modules/module.js";
import { boundaryArgument, PURE } from "./printer.js";

const FUNCTION_TYPES = {
  validator: "Validator",
  receiver: "Receiver",
  sender: "Sender",
  encoder: undefined,
  decoder: "Receiver",
  requestEncoder: "PartEncoder",
} as const;

export function exportedFunction(
  name: Code,
  builder: keyof typeof FUNCTION_TYPES,
  parameters: Code,
  scope: ModuleScope,
): Code {
  const typeName = FUNCTION_TYPES[builder];
  const type = typeName ? scope.builder(typeName) : code`(value: unknown) => string`;
  return code`export const ${name}: ${type} = ${PURE} ${scope.builder(builder)}(${parameters});`;
}

/** The user's way to check, decode and write a value. `schema` is a function that gives the value, or a lazy value. */
export function namedSchema(name: Code, types: Code, schema: Code, { scope, context }: ModuleWriter): Code {
  const head = code`export const ${name}: ${scope.builder("NamedSchema")}<${types}>`;
  return code`${head} = ${PURE} ${scope.builder("named")}(${schema}${boundaryArgument(context)});`;
}
