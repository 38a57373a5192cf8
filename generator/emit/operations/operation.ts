import { type Code, code, join, LINE_WIDTH, list } from "../../code/code.js";
import { literalWithin, name, typeKey } from "../../code/escape.js";
import type { OperationModel, ReplyModel } from "../../model/model.js";
import type { ModuleWriter } from "../modules/module.js";
import { boundaryArgument } from "../schemas/printer.js";
import type { Alias, OperationWriter } from "./aliases.js";
import { asCode } from "./data-backend.js";
import { parameterData } from "./parameters.js";
import { repliesData } from "./replies.js";
import { type ReplyTypes, replyTypes, type SharedTypes } from "./reply-types.js";
import { bodyData } from "./request-body.js";
import { type RequestTypes, requestTypes } from "./request-types.js";

export interface TypeNames {
  requestType: string;
  /** `requestType`, unless that is a union over media types. */
  requestInterface: string;
  replyType: string;
}

export interface OperationCode {
  request: RequestTypes;
  replies: Map<ReplyModel, ReplyTypes>;
  aliases: Alias[];
  /** The constant that describes the operation to the runtime: its name, type and value. */
  constant: string;
  constantType: Code;
  data: Code;
}

/** The names of an operation's types, which its module keeps free. */
export function typeNamesOf({ name: { pascal }, body }: OperationModel): TypeNames {
  return {
    requestType: `${pascal}Request`,
    requestInterface: body && body.contents.length > 1 ? `${pascal}RequestBase` : `${pascal}Request`,
    replyType: `${pascal}Reply`,
  };
}

export function emitOperation(
  operation: OperationModel,
  constant: string,
  sharedTypes: SharedTypes,
  module: ModuleWriter,
): OperationCode {
  const writer: OperationWriter = { owner: operation.name.pascal, aliases: [], ...module };
  const request = requestTypes(operation, writer);
  const replies = new Map(operation.replies.map((reply) => [reply, replyTypes(reply, operation, sharedTypes, writer)]));
  const { requestType, replyType } = typeNamesOf(operation);
  const typeArguments = [name(requestType), name(replyType), ...(request.unfilled ? [request.unfilled] : [])];
  return {
    request,
    replies,
    aliases: writer.aliases,
    constant,
    constantType: typedOperation(typeArguments, constant, writer),
    data: code`${writer.scope.runtime("operation")}(${operationData(operation, writer)}${boundaryArgument(writer.context)})`,
  };
}

/** The runtime's `OperationData`. */
function operationData(operation: OperationModel, writer: OperationWriter): Code {
  const { source, id, path, handler, parameters, body, replies } = operation;
  const { method, summary, tags, deprecated, extensions, security } = source;
  const backend = asCode(writer);
  const data = {
    id,
    method,
    path,
    handler,
    summary,
    tags: tags.length > 0 ? tags : undefined,
    deprecated: deprecated || undefined,
    extensions: Object.keys(extensions).length > 0 ? extensions : undefined,
    security: security.length > 0 ? security : undefined,
    parameters:
      parameters.length > 0
        ? parameters.map((each) => literalWithin(parameterData(each, backend), LINE_WIDTH - 5))
        : undefined,
    body: body && literalWithin(bodyData(body, backend), LINE_WIDTH - 4),
    replies: repliesData(replies, writer),
  };
  const members = Object.entries(data).flatMap(([key, value]) =>
    value === undefined ? [] : code`${typeKey(key)}: ${literalWithin(value, LINE_WIDTH - 5 - key.length)}`,
  );
  return list("{}", members, 0);
}

function typedOperation(typeArguments: readonly Code[], constant: string, { scope }: ModuleWriter): Code {
  const type = scope.runtimeType("TypedOperation");
  const line = code`${type}<${join(typeArguments, ", ")}>`;
  if (line.length + constant.length + "const :  = s.operation({".length <= LINE_WIDTH) return line;
  return code`${type}<\n  ${join(typeArguments, ",\n  ")}\n>`;
}
