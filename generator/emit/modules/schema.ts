import { type Code, code, join } from "../../code/code.js";
import { type DefinitionPart, ModuleScope } from "../../code/module-scope.js";
import type { Definition } from "../../load/document.js";
import type { ApiModel } from "../../model/model.js";
import { formOfDefinition } from "../../schema/normal-form.js";
import { exportedFunction, namedSchema } from "../schemas/exports.js";
import { boundaryArgument, lazily, ownSchemaValue, PURE } from "../schemas/printer.js";
import { definitionTypes } from "../types/declare-type.js";
import { typeFor } from "../types/types.js";
import { type ModuleCode, moduleOf, type ModuleWriter } from "./module.js";

export interface SchemaCode extends ModuleCode {
  /** The exported declarations of its types. */
  types: Code;
}

export function emitSchema({ id }: Definition, { names, context }: ApiModel): SchemaCode {
  const { file, stem: _stem, ...exported } = names.get(id)!;
  const scope = new ModuleScope(names, Object.values(exported), { ...context, self: id });
  const writer = { scope, context };
  scope.offer("Faults", "NamedSchema", "ValidationContext");
  const types = definitionTypes(id, scope, context);
  const value = ownSchemaValue(formOfDefinition(id, context), writer);
  scope.constants.unshift(...schemaConstants(id, value, writer));
  scope.functions.push(join(functionsOf(id, writer), "\n"));
  return { types, ...moduleOf(scope, file, ".") };
}

/** A client's operations refer to a value without methods, so that a bundle holds the reader only if the user parses. */
function schemaConstants(id: string, value: Code, writer: ModuleWriter): Code[] {
  const { scope, context } = writer;
  const isClient = context.side === "client";
  const whole = typeFor({ $ref: id }, "reply", scope, context);
  // A client fills in no defaults.
  const input = typeFor({ $ref: id }, isClient ? "input" : "filled", scope, context);
  const types = whole.toString() === input.toString() ? whole : code`${whole}, ${input}`;
  const name = scope.definition(id, "schema");
  if (!isClient) return [namedSchema(name, types, code`() => ${value}`, writer)];

  const definition = scope.definition(id, "definition");
  return [
    code`export const ${definition}: ${scope.builder("Schema")} = ${PURE} ${lazily(value, scope)};`,
    namedSchema(name, types, definition, { scope, context: { ...context, undeclared: "keep" } }),
  ];
}

function functionsOf(id: string, { scope, context }: ModuleWriter): Code[] {
  const isClient = context.side === "client";
  const schema = scope.definition(id, isClient ? "definition" : "schema");
  const declare = (part: DefinitionPart, builder: Parameters<typeof exportedFunction>[1], parameters = schema): Code =>
    exportedFunction(scope.definition(id, part), builder, parameters, scope);
  const validator = declare("validate", "validator");
  if (!context.legacyExports) return [validator];
  if (isClient) {
    const encoder = declare("encode", "requestEncoder", code`${schema}${boundaryArgument(context)}`);
    return [validator, declare("receive", "decoder"), encoder];
  }
  const hadEncoders = (context.undeclared ?? "keep") !== "keep" || Boolean(context.codecs?.size);
  const encoders = hadEncoders ? [declare("encode", "encoder")] : [];
  return [validator, declare("receive", "receiver"), declare("send", "sender"), ...encoders];
}
