/** A client's modules for the responses and headers that the description names. */
import { join, LINE_WIDTH } from "../../code/code.js";
import { literalWithin } from "../../code/escape.js";
import { ModuleScope } from "../../code/module-scope.js";
import type { ApiModel, SharedHeader, SharedResponse } from "../../model/model.js";
import type { SharedCode } from "../modules/shared.js";
import { named, type OperationWriter } from "../operations/aliases.js";
import { objectType } from "../operations/reply-types.js";
import { headerExports, responseExports, type SharedExports } from "../operations/shared-names.js";
import { clientModuleOf, type ClientWriter } from "./module.js";
import { headerData, headerMember, readableContents, responseData, responseMembers } from "./responses.js";

function writerFor(
  { type, constant }: SharedExports,
  model: ApiModel,
  checksReplies: boolean,
): ClientWriter & OperationWriter {
  const scope = new ModuleScope(model.names, [type, constant], model.context);
  return { scope, context: model.context, checksReplies, owner: type, aliases: [] };
}

export function emitClientHeader(header: SharedHeader, model: ApiModel, checksReplies: boolean): SharedCode {
  const exports = headerExports(header);
  const writer = writerFor(exports, model, checksReplies);
  return {
    aliases: [{ name: exports.type, type: objectType([headerMember(header.source, writer)]) }],
    constant: exports.constant,
    constantType: writer.scope.runtimeType("ReplyHeader"),
    data: literalWithin(headerData(header.source, exports.type, writer), LINE_WIDTH - 35 - exports.constant.length),
    ...clientModuleOf(writer.scope, header.name.file),
  };
}

/** Its type is a reply without the status. */
export function emitClientResponse(response: SharedResponse, model: ApiModel, checksReplies: boolean): SharedCode {
  const exports = responseExports(response);
  const writer = writerFor(exports, model, checksReplies);
  const contents = readableContents(response);
  const members = responseMembers(response.headers, contents, (type, suffix) => named(type, suffix, writer), writer);
  const data = responseData(response.headers, contents, exports.type, writer);
  return {
    aliases: [...writer.aliases, { name: exports.type, type: join(members.map(objectType), " | ") }],
    constant: exports.constant,
    constantType: writer.scope.runtimeType("ClientResponse"),
    data: literalWithin(data, LINE_WIDTH - 40 - exports.constant.length),
    ...clientModuleOf(writer.scope, response.name.file),
  };
}
