export type { UserOf } from "../../http/app-types.js";
export type { ViewsOf } from "../../app/api.js";
export { type App, buildApp } from "../../app/app.js";
export type { AppOptionsOf, WithErrorBody, WithFormat } from "../../app/options.js";
export type { Awaitable } from "../../http/awaitable.js";
export type { DeclaredReply, Operation, Parameter, Shape, TypedOperation } from "../../wire/operation.js";
export type {
  BinaryBody,
  Reply,
  ReplyHeaders,
  ServerSentComment,
  ServerSentEvent,
  TextBody,
} from "../../http/reply.js";
export type { WebResponse } from "../../http/web-response.js";
// Declaration files name the types of `guard`, of `app.fetch` and of an operation's body.
export type { Connection } from "../../hosts/fetch-incoming.js";
export type { BodyContent } from "../../wire/operation.js";
export type { Guard } from "../../exchange/settings.js";
export { guard } from "../../policies/security/authenticate.js";
export type { AnyStatus, StatusIn } from "../../http/status.js";
export type { OperationRequest, ViewRequest } from "../../exchange/request.js";
export { View } from "../../views/view.js";
