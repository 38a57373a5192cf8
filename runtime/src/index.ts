export type { App } from "./app/app.js";
export type { Logger } from "./app/options.js";
export type { Awaitable } from "./awaitable.js";
export {
  BadRequest,
  Conflict,
  ContentTooLarge,
  Forbidden,
  Gone,
  HttpError,
  type HttpErrorOptions,
  isHttpError,
  MethodNotAllowed,
  NotAcceptable,
  NotFound,
  NotImplemented,
  PreconditionFailed,
  PreconditionRequired,
  type RequestFault,
  ServiceUnavailable,
  TooManyRequests,
  Unauthorized,
  UnprocessableContent,
  UnsupportedMediaType,
  ValidationError,
} from "./errors.js";
export type { Limits } from "./limits.js";
export { cors, type CorsOptions } from "./middleware/cors.js";
export type { Middleware } from "./middleware/onion.js";
export type { Operation } from "./operation.js";
export { trustProxies } from "./policies/proxies.js";
export { versionFrom, type Versioning, type VersionOptions } from "./policies/versioning.js";
export type { Problem } from "./replies/problem.js";
export { type BinaryBody, RenderedReply, type Reply, type ReplyHeaders, type ServerSentEvent } from "./reply.js";
export type { Authentication, Authenticator } from "./security/authenticate.js";
export { and, isAuthenticated, isReadOnly, not, or } from "./security/combine.js";
export type { BasicCredential } from "./security/credentials.js";
export type { Permission } from "./security/permissions.js";
export { throttleLogins } from "./throttling/login-throttle.js";
export { throttle, type ThrottleOptions } from "./throttling/rate-throttle.js";
export { memoryStore, type Tally, type ThrottleStore } from "./throttling/store.js";
export type { Throttle } from "./throttling/throttle.js";
export { describeOperations } from "./views/describe-operations.js";
export type { Policies } from "./views/policies.js";
export { RedirectView } from "./views/redirect-view.js";
export type { OperationRequest, ViewRequest } from "./views/request.js";
export { TemplateView } from "./views/template-view.js";
export { View } from "./views/view.js";
export type { Parser, Renderer } from "./wire-settings.js";
