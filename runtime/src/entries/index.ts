export type { App } from "../app/app.js";
export type { Logger } from "../app/options.js";
export type { Awaitable } from "../http/awaitable.js";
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
} from "../http/errors.js";
export type { Limits } from "../http/limits.js";
export { cors, type CorsOptions } from "../policies/middleware/cors.js";
export type { Middleware } from "../policies/middleware/onion.js";
export type { Operation } from "../wire/operation.js";
export { trustProxies } from "../policies/proxies.js";
export { versionFrom, type Versioning, type VersionOptions } from "../policies/versioning.js";
export type { Problem } from "../wire/replies/problem.js";
export { type BinaryBody, RenderedReply, type Reply, type ReplyHeaders, type ServerSentEvent } from "../http/reply.js";
export type { Authentication, Authenticator } from "../policies/security/authenticate.js";
export { and, isAuthenticated, isReadOnly, not, or } from "../policies/security/combine.js";
export type { BasicCredential } from "../policies/security/credentials.js";
export type { Permission } from "../policies/security/permissions.js";
export { throttleLogins } from "../policies/throttling/login-throttle.js";
export { throttle, type ThrottleOptions } from "../policies/throttling/rate-throttle.js";
export { memoryStore, type Tally, type ThrottleStore } from "../policies/throttling/store.js";
export type { Throttle } from "../policies/throttling/throttle.js";
export { describeOperations } from "../views/describe-operations.js";
export type { Policies } from "../views/policies.js";
export { RedirectView } from "../views/redirect-view.js";
export type { OperationRequest, ViewRequest } from "../views/request.js";
export { TemplateView } from "../views/template-view.js";
export { View } from "../views/view.js";
export type { Parser, Renderer } from "../wire/settings.js";
