import { type Code, code, join, LINE_WIDTH, list } from "../code/code.js";
import { literal, literalWithin, name, typeKey } from "../code/escape.js";
import { isReserved } from "../code/identifiers.js";
import type { Operation } from "../load/document.js";
import type { OperationPlace } from "./bodies.js";
import type { OperationContext } from "./model.js";
import type { Place } from "./module.js";
import { buildParameters, groupParameters } from "./parameters.js";
import { buildReplies } from "./replies.js";
import { buildRequestBody } from "./request-body.js";
import type { HandledOperation } from "./view-names.js";

/** The names of an operation's types, which its module keeps free. */
export function typeNamesOf({
  name: { pascal },
  source,
}: HandledOperation): Pick<OperationContext, "requestType" | "requestInterface" | "replyType"> {
  const isUnion = (source.requestBody?.content.length ?? 0) > 1;
  return {
    requestType: `${pascal}Request`,
    requestInterface: isUnion ? `${pascal}RequestBase` : `${pascal}Request`,
    replyType: `${pascal}Reply`,
  };
}

export function claimConstant({ name: { camel } }: HandledOperation, { scope }: Place): string {
  return scope.claim(isReserved(camel) ? `${camel}Operation` : camel).toString();
}

export function hasUser({ security }: Operation): boolean {
  return security.length > 0 && security.every((requirement) => Object.keys(requirement).length > 0);
}

export function buildOperation(
  operation: HandledOperation,
  constant: string,
  viewFile: string,
  module: Place,
): OperationContext {
  const { source, id, path, handler } = operation;
  const { method, summary, tags, deprecated, security } = source;
  const place: OperationPlace = { ...module, owner: operation.name.pascal, aliases: [] };
  const parameters = buildParameters(source.parameters, place.owner, place);
  const body = source.requestBody && buildRequestBody(source.requestBody, method, place);
  const replies = buildReplies(source.responses, method, place);
  const parameterContexts = parameters.map(({ context }) => context);
  const parameterGroups = groupParameters(parameterContexts);
  const types = typeNamesOf(operation);
  const data = {
    id,
    method,
    path,
    handler,
    summary,
    tags: tags.length > 0 ? tags : undefined,
    deprecated: deprecated || undefined,
    security: security.length > 0 ? security : undefined,
    parameters: parameters.length > 0 ? parameters.map((parameter) => parameter.data) : undefined,
    body: body?.data,
    replies: replies.data,
  };
  const typeArguments = [
    name(types.requestType),
    name(types.replyType),
    ...unfilledType(parameterGroups, body?.unfilled),
  ];
  return {
    id,
    name: operation.name.pascal,
    file: operation.name.file,
    method,
    path,
    handler,
    viewFile,
    summary: summary ?? null,
    description: source.description ?? null,
    deprecated,
    tags,
    security,
    hasUser: hasUser(source),
    parameters: parameterContexts,
    parameterGroups,
    body: body?.context ?? null,
    replies: replies.contexts,
    aliases: place.aliases,
    ...types,
    constant,
    constantType: typedOperation(typeArguments, constant),
    data: list(
      "{}",
      Object.entries(data).flatMap(([key, value]) =>
        value === undefined ? [] : code`${typeKey(key)}: ${literalWithin(value, LINE_WIDTH - 5 - key.length)}`,
      ),
      0,
    ),
    extensions: source.extensions,
  };
}

/** What a caller may leave out although the view always gets it. */
function unfilledType(groups: OperationContext["parameterGroups"], body: Code | undefined): Code[] {
  const members = groups.flatMap(({ member, parameters }) => {
    const filled = parameters.filter(({ required, optional }) => !required && !optional);
    return filled.length === 0
      ? []
      : code`${name(member)}: ${join(
          filled.map((each) => literal(each.name)),
          " | ",
        )}`;
  });
  if (body) members.push(code`body: ${body}`);
  return members.length === 0 ? [] : [code`{ ${members.reduce((all, member) => code`${all}; ${member}`)} }`];
}

function typedOperation(typeArguments: readonly Code[], constant: string): Code {
  const line = code`TypedOperation<${join(typeArguments, ", ")}>`;
  if (line.length + constant.length + "const :  = {".length <= LINE_WIDTH) return line;
  return code`TypedOperation<\n  ${typeArguments.reduce((all, argument) => code`${all},\n  ${argument}`)}\n>`;
}
