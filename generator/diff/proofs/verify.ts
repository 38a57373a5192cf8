/**
 * Sends requests to the runtime in this process, so that no proof is a guess. Its operations are those that generated
 * code would have, made as values, and only for the paths that a request reaches.
 */
import type { RouteEntry } from "#runtime/app/api";
import * as runtime from "#runtime/entries/codegen/v2";
import { acceptAnyCredential, echo } from "#runtime/entries/mock";
import { type Handler, handlerOf } from "#runtime/http/handler";
import type { OperationData } from "#runtime/wire/prepare-operation";
import type { DataBackend } from "../../emit/operations/data-backend.js";
import { parameterData } from "../../emit/operations/parameters.js";
import { bodyData } from "../../emit/operations/request-body.js";
import type { Operation, PathItem } from "../../load/document.js";
import { parametersOf } from "../../model/operations.js";
import { requestBodyOf } from "../../model/request-body.js";
import { sortedBy } from "../../model/settle-names.js";
import { formOf } from "../../schema/normal-form.js";
import { FOR_ALL, runtimeBoundaryOf } from "../../schema/value/in-process.js";
import { translate } from "../../schema/value/translate.js";
import type { Version } from "../finding.js";
import { declaredOf } from "./call.js";
import { HeldIncoming, type HeldRequest } from "./held-incoming.js";

/** The status with which an app answers. */
export type Send = (request: HeldRequest) => Promise<number>;

/** An app that answers as the generated one would, with 200 for each request that it accepts. */
export function appFor(version: Version): Send {
  let handler: Handler | undefined;
  return async (request) => {
    handler ??= handlerOf(assemble(version));
    return (await handler.handle(new HeldIncoming(handler, request))).status;
  };
}

/** What templates/index.hbs does. */
function assemble(version: Version): runtime.App {
  const { description, context } = version;
  const backend: DataBackend = {
    context,
    schema: (schema) => translate(formOf(schema, context), FOR_ALL),
    reader: (name) => runtime[name],
  };
  const paths = sortedBy(description.paths, ({ path }) => path).filter(({ operations }) => operations.length > 0);
  const api = {
    title: "",
    basePath: description.basePath,
    securitySchemes: description.securitySchemes,
    guard: runtime.guard,
    ...(context.int64 === "bigint" && { int64: "bigint" as const }),
    excluded: Object.fromEntries(description.excluded.map(({ path, methods }) => [path, methods])),
    routes: Object.fromEntries(paths.map((item) => [item.path, routeOf(item, version, backend)])),
  };
  const options = { notImplemented: echo, security: acceptAnyCredential, logger: { error() {}, warn() {} } };
  return runtime.assembleApp(api, options, { parameterSupport: runtime.parameterSupport });
}

/** Also the name of the handler, which no member of a view can have. */
const idOf = (method: string): string => `${method} operation`;

function routeOf({ path, operations }: PathItem, version: Version, backend: DataBackend): RouteEntry {
  return {
    methods: Object.fromEntries(operations.map(({ method }) => [method, idOf(method)])),
    load: async () =>
      class extends runtime.View {
        static readonly operations = Object.fromEntries(
          operations.map((one) => [idOf(one.method), operationOf(path, one, version, backend)]),
        );

        options(request: runtime.ViewRequest): runtime.Awaitable<runtime.Reply> {
          return this.answerOptions(request);
        }
      },
  };
}

/** Without its replies, which no request depends on. */
function operationOf(path: string, source: Operation, version: Version, backend: DataBackend): runtime.Operation {
  const { description, context } = version;
  const { method, parameters, requestBody, security } = source;
  const data = {
    id: idOf(method),
    method,
    path,
    handler: idOf(method),
    security: security.map((one) => declaredOf(one, description)),
    parameters: parametersOf(parameters, context).map((one) => parameterData(one, backend)),
    body: requestBody && bodyData(requestBodyOf(requestBody, method, context), backend),
    replies: {},
  };
  return runtime.operation(data as OperationData, runtimeBoundaryOf(context));
}
