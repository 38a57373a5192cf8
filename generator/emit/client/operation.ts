/** The module of one operation of a client: its types, and what its function hands to the runtime. */
import { type Code, code, LINE_WIDTH, list } from "../../code/code.js";
import { literal, literalWithin, name, typeKey } from "../../code/escape.js";
import { isReserved } from "../../code/identifiers.js";
import { ModuleScope } from "../../code/module-scope.js";
import type { OwnServer } from "../../load/document.js";
import type { ApiModel, ContentModel, OperationModel, ParameterModel, ReplyModel } from "../../model/model.js";
import type { ModuleCode } from "../modules/module.js";
import { type Alias, named, type OperationWriter } from "../operations/aliases.js";
import { type TypeNames, typeNamesOf } from "../operations/operation.js";
import { statusWord } from "../operations/replies.js";
import { objectType, statusType } from "../operations/reply-types.js";
import { responseExports } from "../operations/shared-names.js";
import { typeFor } from "../types/types.js";
import { clientModuleOf, type ClientWriter } from "./module.js";
import { type BodyChoice, bodyChoices, bodyData, parameterData } from "./requests.js";
import { headersReader, readableContents, responseData, responseMembers } from "./responses.js";
import { requirementData, requirementsOf } from "./security.js";

export interface ClientOperationCode extends ModuleCode, TypeNames {
  aliases: Alias[];
  parameters: Map<ParameterModel, Code>;
  bodies: BodyChoice[];
  /** Each reply's members of the reply union. */
  replies: Map<ReplyModel, Code[]>;
  hasEvents: boolean;
  isRequestOptional: boolean;
  /** The function's parameters and result. */
  signature: Code;
  /** The runtime's `invoke` and `CallOptions`, by the names that they have in this module. */
  runtime: { call: Code; options: Code };
  data: Code;
}

type Writer = ClientWriter & OperationWriter;

/** What `index.ts` exports beside the operations. A module with `then` could not be imported with `await`. */
const TAKEN = new Set(["createClient", "expectStatus", "followEvents", "then"]);

/** The name of each operation's function. */
export function functionNames(operations: readonly OperationModel[]): Map<OperationModel, string> {
  const used = new Set(operations.map(({ name }) => name.camel));
  return new Map(
    operations.map((operation) => {
      const { camel } = operation.name;
      if (!isReserved(camel) && !TAKEN.has(camel)) return [operation, camel];
      let name = `${camel}Operation`;
      while (used.has(name)) name += "_";
      return [operation, name];
    }),
  );
}

/** Where an operation declares no reply, any is taken, and its content is left unread. */
const ANY_REPLY: ReplyModel = {
  source: { status: "default", headers: [], content: [], extensions: {} },
  status: "default",
  headers: [],
  contents: [],
  shared: undefined,
};

export function emitClientOperation(
  operation: OperationModel,
  functionName: string,
  model: ApiModel,
  checksReplies: boolean,
): ClientOperationCode {
  const { names, context } = model;
  const typeNames = typeNamesOf(operation);
  const scope = new ModuleScope(names, [functionName, ...Object.values(typeNames)], context);
  const writer: Writer = { scope, context, checksReplies, owner: operation.name.pascal, aliases: [] };
  const runtime = { call: scope.runtime("invoke"), options: scope.runtimeType("CallOptions") };

  const { parameters, body, source } = operation;
  const replies = operation.replies.length > 0 ? operation.replies : [ANY_REPLY];
  // The reply to HEAD has no content, so it cannot share a response that has.
  const own = replies.map((reply) =>
    source.method === "HEAD" && reply.contents.length > 0 ? { ...reply, contents: [], shared: undefined } : reply,
  );
  const isRequestOptional = !body?.source.required && !parameters.some((each) => each.source.required);
  const result = code`: Promise<${name(typeNames.replyType)}>`;
  const taken = [
    code`client: ${scope.runtimeType("Client")}`,
    code`request: ${name(typeNames.requestType)}${isRequestOptional ? code` = {}` : code``}`,
  ];
  const room = LINE_WIDTH - `export function ${functionName} {`.length - result.length;
  const bodies = body ? bodyChoices(body, writer) : [];
  return {
    ...typeNames,
    requestInterface: bodies.length > 1 ? typeNames.requestInterface : typeNames.requestType,
    runtime,
    isRequestOptional,
    signature: code`${list("()", taken, room)}${result}`,
    parameters: new Map(parameters.map((each) => [each, typeFor(each.source.schema, "input", scope, context)])),
    bodies,
    replies: new Map(own.map((reply) => [reply, replyTypes(reply, own, writer)])),
    hasEvents: hasEvents(own),
    data: operationData(operation, own, model, writer),
    aliases: writer.aliases,
    ...clientModuleOf(scope, operation.name.file),
  };
}

function replyTypes(reply: ReplyModel, all: readonly ReplyModel[], writer: Writer): Code[] {
  const statuses = all.map(({ status }) => status);
  const status = code`status: ${statusType(reply.status, statuses, writer)}`;
  if (reply.shared) {
    const { path, type } = responseExports(reply.shared);
    return [code`({ ${status} } & ${writer.scope.shared(path, type, true)})`];
  }
  const nameType = (type: Code, suffix: string): Code => named(type, statusWord(reply.status) + suffix, writer);
  const members = responseMembers(reply.headers, readableContents(reply), nameType, writer);
  return members.map((each) => objectType([status, ...each]));
}

/** The runtime's `ClientOperation`. */
function operationData(
  operation: OperationModel,
  replies: readonly ReplyModel[],
  model: ApiModel,
  writer: Writer,
): Code {
  const { scope } = writer;
  const { id, path, source, body } = operation;
  const requirements = requirementsOf(source.security, model.description);
  const parameters = operation.parameters.flatMap((parameter) => parameterData(parameter, path, writer) ?? []);
  const hasKey = requirements.flat().some(([, scheme]) => scheme.type === "apiKey" && scheme.in === "header");
  const declaresRedirect = replies.some(({ status }) => /^(?:30[12378]|3XX)$/.test(status));
  const steps = stepsOf(operation, replies, requirements);
  const readHeaders = headersReader(
    replies.flatMap(({ headers }) => headers),
    writer,
  );
  const runtimeIf = (isNeeded: boolean, exported: string): Code | undefined =>
    isNeeded ? scope.runtime(exported) : undefined;
  const data = {
    id,
    method: source.method,
    path,
    server: source.ownServer && serverData(source.ownServer, scope),
    security: requirements.length > 0 ? requirements.map((each) => requirementData(each, scope)) : undefined,
    parameters: parameters.length > 0 ? parameters : undefined,
    body: body && bodyData(body, writer),
    accept: acceptOf(replies),
    steps: steps.length > 0 ? steps.map((step) => scope.runtime(step)) : undefined,
    redirect: runtimeIf(hasKey, "followRedirects") ?? runtimeIf(declaresRedirect, "returnRedirects"),
    chooseContent: runtimeIf(replies.flatMap(readableContents).some(isHardToFind), "chooseContent"),
    readHeaders: readHeaders && scope.runtime(readHeaders),
    replies: repliesData(replies, writer),
  };
  const members = Object.entries(data).flatMap(([key, value]) =>
    value === undefined ? [] : code`${typeKey(key)}: ${literalWithin(value, LINE_WIDTH - 7 - key.length)}`,
  );
  return list("{}", members, 0);
}

const hasEvents = (replies: readonly ReplyModel[]): boolean =>
  replies.some(({ contents }) => contents.some(({ payload }) => payload.kind === "events"));

/** Whether the name and syntax of a Content-Type are not enough to tell that it means this content. */
function isHardToFind({ source, payload }: ContentModel): boolean {
  const isFile = payload.kind === "binary" || source.mediaType === "application/octet-stream";
  return isFile || source.mediaType.includes("*") || Object.keys(source.parameters ?? {}).length > 0;
}

/** The runtime's `RequestStep`s that the operation needs. Credentials come last, as they yield to what the call has. */
function stepsOf(
  { path, parameters, body }: OperationModel,
  replies: readonly ReplyModel[],
  requirements: ReturnType<typeof requirementsOf>,
): string[] {
  const [first, ...others] = body?.contents ?? [];
  const isOneJson = first?.payload.kind === "json" && others.length === 0 && !isHardToFind(first);
  const needed = {
    addFixedQuery: path.includes("?"),
    addCookies:
      parameters.some(({ source }) => source.in === "cookie") ||
      requirements.flat().some(([, scheme]) => scheme.type === "apiKey" && scheme.in === "cookie"),
    addLastEventId: hasEvents(replies),
    addBody: body !== undefined && !isOneJson,
    addJsonBody: isOneJson,
    addCredentials: requirements.length > 0,
  };
  return Object.entries(needed).flatMap(([step, isNeeded]) => (isNeeded ? step : []));
}

function serverData({ url, main }: OwnServer, scope: ModuleScope): Code {
  const urls = (main === undefined ? [url] : [url, main]).map((each) => literal(each));
  return code`${scope.runtime("ownServer")}${list("()", urls, LINE_WIDTH - 22)}`;
}

function repliesData(replies: readonly ReplyModel[], writer: Writer): Code {
  const entries = replies.map((reply) => {
    const { status, headers } = reply;
    const shared = reply.shared && responseExports(reply.shared);
    const hint = writer.owner + statusWord(status);
    const data = shared
      ? writer.scope.shared(shared.path, shared.constant, false)
      : literalWithin(responseData(headers, readableContents(reply), hint, writer), LINE_WIDTH - 16);
    return code`${/^\d+$/.test(status) ? literal(Number(status)) : typeKey(status)}: ${data}`;
  });
  return list("{}", entries, LINE_WIDTH - 14);
}

/** All that can be read. What a success offers comes first, and within that JSON, or else the first that is declared. */
function acceptOf(replies: readonly ReplyModel[]): string | undefined {
  const contents = replies.flatMap(readableContents);
  const successes = replies.filter(({ status }) => status < "4" || (status === "default" && replies[0]!.status >= "4"));
  const offered = successes.map(readableContents).find(({ length }) => length > 0);
  // To ask only for the types of errors could be refused.
  if (!offered) return undefined;
  const isJson = ({ payload }: ContentModel): boolean => payload.kind === "json";
  const [best] = [...offered.filter(isJson), ...offered];
  const types = new Set(
    [best!, ...contents].map(({ source }) => (source.parameters ? source.declaredAs : source.mediaType)),
  );
  // `application/*+json` is no range of RFC 9110.
  const ranges = new Set(Array.from(types, (type) => type.replace(/\*\+json$/, "json")));
  return Array.from(ranges, (range, index) => (index === 0 ? range : `${range};q=0.9`)).join(", ");
}
