/** What the templates of a client see. The rules of `contexts.ts` hold here too. */
import type { Code } from "../../code/code.js";
import { emitClientOperation, functionNames } from "../../emit/client/operation.js";
import { credentialType, isSent } from "../../emit/client/security.js";
import { emitClientHeader, emitClientResponse } from "../../emit/client/shared.js";
import type { Extensions, SecurityRequirement } from "../../load/document.js";
import type { ApiModel, OperationModel } from "../../model/model.js";
import { parameterGroupsOf } from "../../model/operations.js";
import { sortedBy } from "../../model/settle-names.js";
import { boundaryOf, type BoundaryOptions } from "../../schema/boundary.js";
import { schemaContext } from "./api.js";
import type {
  ModuleContext,
  ParameterContext,
  ReplyContext,
  SchemaModuleContext,
  SharedModuleContext,
} from "./contexts.js";
import { parameterContext } from "./operation.js";

export interface ClientContext {
  title: string;
  /** `""` or a path such as `/v2`. */
  basePath: string;
  /** The security schemes that a client can be given a value for, by name. */
  credentials: { name: string; type: Code; description: string | null }[];
  /** By file, as are the others. */
  operations: ClientOperationContext[];
  schemas: SchemaModuleContext[];
  responses: SharedModuleContext[];
  headers: SharedModuleContext[];
}

/** The module of one operation, under `operations/`. */
export interface ClientOperationContext extends ModuleContext {
  /** The operationId as written, or a name made from method and path where that is missing or repeated. */
  id: string;
  /** An identifier that no other operation has, such as `GetOrder`. */
  name: string;
  /** Its function, an identifier: `getOrder`. */
  functionName: string;
  method: string;
  path: string;
  summary: string | null;
  description: string | null;
  deprecated: boolean;
  tags: string[];
  security: SecurityRequirement[];
  /** By the member of the request that holds them. */
  parameterGroups: { member: string; required: boolean; parameters: ParameterContext[] }[];
  body: {
    required: boolean;
    description: string | null;
    /** One for each type of body. `mediaTypes` is null where there is nothing to choose. */
    choices: { type: Code; mediaTypes: Code | null; isChosen: boolean }[];
  } | null;
  /** Whether the request may be left out, as all of it is optional. */
  isRequestOptional: boolean;
  /** Whether a reply may be an event stream. */
  hasEvents: boolean;
  replies: Pick<ReplyContext, "status" | "description" | "mediaTypes" | "types">[];
  /** Names for bodies that the description writes in place. */
  aliases: { name: string; type: Code }[];
  /** As in `OperationContext`. */
  requestType: string;
  requestInterface: string;
  replyType: string;
  /** The function's parameters and result. */
  signature: Code;
  /** The runtime's `call` and `CallOptions`, by the names that they have in this module. */
  runtime: { call: Code; options: Code };
  /** What describes the operation to the runtime. */
  data: Code;
  extensions: Extensions;
}

export interface ClientContextOptions extends BoundaryOptions {
  checkReplies?: boolean | undefined;
}

/** The paths of `codecs` are relative to the client's folder. */
export function buildClientContext(server: ApiModel, options: ClientContextOptions): ClientContext {
  const model: ApiModel = { ...server, context: { ...server.context, ...boundaryOf(options), side: "client" } };
  const { title, basePath, securitySchemes } = model.description;
  const { checkReplies = false } = options;
  const schemes = sortedBy(Object.entries(securitySchemes), ([name]) => name).filter(([, scheme]) => isSent(scheme));
  const operations = sortedBy(functionNames(model.operations), ([{ name }]) => name.file);
  return {
    title,
    basePath,
    credentials: schemes.map(([name, scheme]) => ({
      name,
      type: credentialType(scheme),
      description: scheme.description ?? null,
    })),
    operations: operations.map(([operation, name]) => operationContext(operation, name, model, checkReplies)),
    schemas: model.schemas.map((definition) => schemaContext(definition, model)),
    responses: model.responses.map((each) => ({
      declaredName: each.declaredName,
      ...emitClientResponse(each, model, checkReplies),
    })),
    headers: model.headers.map((each) => ({
      declaredName: each.declaredName,
      ...emitClientHeader(each, model, checkReplies),
    })),
  };
}

function operationContext(
  operation: OperationModel,
  functionName: string,
  model: ApiModel,
  checkReplies: boolean,
): ClientOperationContext {
  const { source, id, name, path, body } = operation;
  const { parameters, bodies, replies, ...code } = emitClientOperation(operation, functionName, model, checkReplies);
  const parameterGroups = parameterGroupsOf(operation).map((group) => ({
    member: group.member,
    required: group.parameters.some((each) => each.source.required),
    parameters: group.parameters.map((each) =>
      Object.assign(parameterContext(each, parameters.get(each)!, model), { optional: !each.source.required }),
    ),
  }));
  return {
    id,
    name: name.pascal,
    functionName,
    method: source.method,
    path,
    summary: source.summary ?? null,
    description: source.description ?? null,
    deprecated: source.deprecated,
    tags: source.tags,
    security: source.security,
    parameterGroups,
    body: body
      ? { required: body.source.required, description: body.source.description ?? null, choices: bodies }
      : null,
    replies: Array.from(replies, ([reply, types]) => ({
      status: reply.status,
      description: reply.source.description ?? null,
      mediaTypes: reply.contents.map((content) => content.source.mediaType),
      types,
    })),
    ...code,
    extensions: source.extensions,
  };
}
