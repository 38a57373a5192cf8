/** The modules of the responses and headers that the description names. */
import { type Code, LINE_WIDTH } from "../../code/code.js";
import { literalWithin } from "../../code/escape.js";
import { ModuleScope } from "../../code/module-scope.js";
import { payloadsOf } from "../../model/contents.js";
import type { ApiModel, SharedHeader, SharedResponse } from "../../model/model.js";
import { type Alias, isLong } from "../operations/aliases.js";
import { asCode } from "../operations/data-backend.js";
import { headerData } from "../operations/parameters.js";
import { responseData } from "../operations/replies.js";
import { headerMember, headersType, type NameType, objectType, payloadType } from "../operations/reply-types.js";
import { headerExports, responseExports } from "../operations/shared-names.js";
import { type ModuleCode, moduleOf } from "./module.js";

export interface SharedCode extends ModuleCode {
  aliases: Alias[];
  /** The constant that describes it to the runtime: its name, type and value. */
  constant: string;
  constantType: Code;
  data: Code;
}

const roomAfter = (constant: string, type: Code): number =>
  LINE_WIDTH - "export const :  = ;".length - constant.length - type.length;

export function emitHeader(header: SharedHeader, { names, context }: ApiModel): SharedCode {
  const { type, constant } = headerExports(header);
  const writer = { scope: new ModuleScope(names, [type, constant], context), context };
  const constantType = writer.scope.runtimeType("ParameterData");
  return {
    aliases: [{ name: type, type: objectType([headerMember(header.source, writer)]) }],
    constant,
    constantType,
    data: literalWithin(headerData(header.source, asCode(writer)), roomAfter(constant, constantType)),
    ...moduleOf(writer.scope, header.name.file, "../schemas"),
  };
}

/** `imported` are the suffixes of the types that operations import. A short one says more where it is written out. */
export function emitResponse(
  response: SharedResponse,
  { names, context }: ApiModel,
): { code: SharedCode; imported: Set<string> } {
  const { type: owner, constant } = responseExports(response);
  const payloads = payloadsOf(response.contents);
  const suffixes = payloads.flatMap(({ word }) => [`${word}Body`, `${word}BodyItem`, `${word}BodyEvent`]);
  const exported = ["Headers", ...suffixes].map((suffix) => owner + suffix);
  const writer = { scope: new ModuleScope(names, [constant, ...exported], context), context };
  const constantType = writer.scope.runtimeType("ResponseData");

  const aliases = new Map<string, Alias>();
  const imported = new Set(["Headers"]);
  const nameType: NameType = (suffix, write) => {
    const type = write();
    aliases.set(suffix, { name: owner + suffix, type });
    if (isLong(type)) imported.add(suffix);
    return type;
  };
  // Two media types can give one word. The types of such twins are left to each operation.
  const isUnique = (word: string): boolean => payloads.filter((other) => other.word === word).length === 1;
  for (const payload of payloads) {
    if (payload.kind !== "binary" && isUnique(payload.word)) payloadType(payload, nameType, writer);
  }
  if (response.headers.length > 0) nameType("Headers", () => headersType(response.headers, writer));

  const data = literalWithin(responseData(response, writer), LINE_WIDTH - 14);
  const module = moduleOf(writer.scope, response.name.file, "../schemas");
  return { code: { aliases: [...aliases.values()], constant, constantType, data, ...module }, imported };
}
