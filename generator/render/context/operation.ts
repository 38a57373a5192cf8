import type { Code } from "../../code/code.js";
import { ModuleScope } from "../../code/module-scope.js";
import { type OperationCode, typeNamesOf } from "../../emit/operations/operation.js";
import { headerType, type ReplyTypes } from "../../emit/operations/reply-types.js";
import { orMissing, type RequestTypes } from "../../emit/operations/request-types.js";
import { mediaTypeOf } from "../../model/media.js";
import type {
  ApiModel,
  BodyModel,
  ContentModel,
  HeaderModel,
  OperationModel,
  ParameterModel,
  ReplyModel,
} from "../../model/model.js";
import { parameterGroupsOf } from "../../model/operations.js";
import type {
  BodyContext,
  ContentContext,
  HeaderContext,
  OperationContext,
  ParameterContext,
  ReplyContext,
} from "./contexts.js";
import { described } from "./schema.js";

export function operationContext(
  operation: OperationModel,
  { request, replies, ...code }: OperationCode,
  viewFile: string,
  model: ApiModel,
): OperationContext {
  const { source, id, name, path, handler, hasUser, body } = operation;
  const parameters = new Map(
    Array.from(request.parameters, ([each, type]) => [each, parameterContext(each, type, model)]),
  );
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
    isPublic: source.security.every((requirement) => Object.keys(requirement).length === 0),
    parameters: [...parameters.values()],
    parameterGroups: parameterGroupsOf(operation).map((group) => ({
      member: group.member,
      parameters: group.parameters.map((parameter) => parameters.get(parameter)!),
    })),
    body: body ? bodyContext(body, request, model) : null,
    replies: Array.from(replies, ([reply, types]) => replyContext(reply, types, model)),
    ...typeNamesOf(operation),
    ...code,
    extensions: source.extensions,
  };
}

export function parameterContext(parameter: ParameterModel, type: Code, model: ApiModel): ParameterContext {
  const { source } = parameter;
  const fields = {
    name: parameter.name,
    in: source.in,
    required: source.required,
    optional: !source.required && parameter.default === undefined,
    style: source.style,
    explode: source.explode,
    mediaType: source.mediaType ?? null,
    type,
    description: source.description ?? null,
    deprecated: source.deprecated,
    extensions: source.extensions,
  };
  return described(fields, source.schema, model, source.examples);
}

function contentContext({ source, payload }: ContentModel, type: Code, model: ApiModel): ContentContext {
  const fields = { mediaType: mediaTypeOf(source), type, extensions: source.extensions ?? {} };
  return described(fields, payload.schema, model, source.examples);
}

function bodyContext(body: BodyModel, { payloads }: RequestTypes, model: ApiModel): BodyContext {
  const contents = body.contents.map((content) => contentContext(content, payloads.get(content.payload)!, model));
  return {
    required: body.source.required,
    description: body.source.description ?? null,
    contents,
    type: contents.length === 1 ? orMissing(contents[0]!.type, body) : null,
    extensions: body.source.extensions ?? {},
  };
}

function replyContext(reply: ReplyModel, { members, payloads }: ReplyTypes, model: ApiModel): ReplyContext {
  const { source, status } = reply;
  return {
    status,
    description: source.description ?? null,
    mediaTypes: reply.contents.map((content) => mediaTypeOf(content.source)),
    get contents() {
      return reply.contents.map((content) => contentContext(content, payloads.get(content.payload)!, model));
    },
    get headers() {
      return reply.headers.map((header) => headerContext(header, model));
    },
    extensions: source.extensions,
    types: members,
  };
}

function headerContext({ source, name }: HeaderModel, model: ApiModel): HeaderContext {
  const fields = {
    name,
    required: source.required,
    type: headerType(source, { scope: new ModuleScope(model.names, []), context: model.context }),
    description: source.description ?? null,
    deprecated: source.deprecated,
    extensions: source.extensions,
  };
  return described(fields, source.schema, model, source.examples);
}
