import type { Code } from "../../code/code.js";
import { type OperationCode, typeNamesOf } from "../../emit/operations/operation.js";
import type { ReplyTypes } from "../../emit/operations/reply-types.js";
import { orMissing, type RequestTypes } from "../../emit/operations/request-types.js";
import type { ApiModel, BodyModel, OperationModel, ParameterModel, ReplyModel } from "../../model/model.js";
import { parameterGroupsOf } from "../../model/operations.js";
import type { BodyContext, OperationContext, ParameterContext, ReplyContext } from "./contexts.js";

export function operationContext(
  operation: OperationModel,
  { request, replies, ...code }: OperationCode,
  viewFile: string,
  _model: ApiModel,
): OperationContext {
  const { source, id, name, path, handler, hasUser, body } = operation;
  const parameters = new Map(Array.from(request.parameters, ([each, type]) => [each, parameterContext(each, type)]));
  return {
    id,
    name: name.pascal,
    file: name.file,
    method: source.method,
    path,
    handler,
    viewFile,
    summary: source.summary ?? null,
    description: source.description ?? null,
    deprecated: source.deprecated,
    tags: source.tags,
    security: source.security,
    hasUser,
    parameters: [...parameters.values()],
    parameterGroups: parameterGroupsOf(operation).map((group) => ({
      member: group.member,
      parameters: group.parameters.map((parameter) => parameters.get(parameter)!),
    })),
    body: body ? bodyContext(body, request) : null,
    replies: Array.from(replies, ([reply, types]) => replyContext(reply, types)),
    ...typeNamesOf(operation),
    ...code,
    extensions: source.extensions,
  };
}

function parameterContext({ source, name, default: fallback }: ParameterModel, type: Code): ParameterContext {
  return {
    name,
    in: source.in,
    required: source.required,
    optional: !source.required && fallback === undefined,
    type,
    description: source.description ?? null,
    deprecated: source.deprecated,
    extensions: source.extensions,
  };
}

function bodyContext(body: BodyModel, { payloads }: RequestTypes): BodyContext {
  const contents = body.contents.map(({ source, payload }) => ({
    mediaType: source.mediaType,
    type: payloads.get(payload)!,
  }));
  return {
    required: body.source.required,
    description: body.source.description ?? null,
    contents,
    type: contents.length === 1 ? orMissing(contents[0]!.type, body) : null,
  };
}

function replyContext({ source, status, contents }: ReplyModel, { members }: ReplyTypes): ReplyContext {
  return {
    status,
    description: source.description ?? null,
    mediaTypes: contents.map((content) => content.source.mediaType),
    types: members,
  };
}
