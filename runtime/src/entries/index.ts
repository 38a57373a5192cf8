export type { App } from "../app/app.js";
export type { Codec } from "../schema/schema.js";
export type { Logger, Tally, ThrottleStore } from "../exchange/settings.js";
export { pendingWork } from "../hosts/pending-work.js";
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
export { contentDisposition } from "../http/content-disposition.js";
export type { Limits } from "../http/limits.js";
export { deadline } from "../policies/middleware/deadline.js";
export { transaction } from "../policies/middleware/transaction.js";
export { cors, type CorsOptions } from "../policies/middleware/cors.js";
export type { Authenticator, Middleware, Throttle, Versioning } from "../exchange/policies.js";
export { csrf, type CsrfOptions } from "../policies/middleware/csrf.js";
export { refuseNul } from "../policies/middleware/refuse-nul.js";
export { skipVary } from "../policies/header-parameters.js";
export { type IdempotencyClaim, type IdempotencyStore, memoryIdempotencyStore } from "../policies/idempotency/store.js";
export type { Operation } from "../wire/operation.js";
export { trustProxies } from "../policies/proxies.js";
export { versionFrom, type VersionOptions } from "../policies/versioning.js";
export type { Problem } from "../wire/replies/problem.js";
export {
  type BinaryBody,
  RenderedReply,
  type Reply,
  type ReplyHeaders,
  type ServerSentComment,
  type ServerSentEvent,
  type TextBody,
} from "../http/reply.js";
export { and, isAuthenticated, isReadOnly, not, or } from "../views/combine-permissions.js";
export type { BasicCredential } from "../policies/security/credentials.js";
export { skipObjectPermissions } from "../policies/security/object-permissions.js";
export { attemptLogin, throttleLogins } from "../policies/throttling/login-throttle.js";
export { throttle, type ThrottleOptions } from "../policies/throttling/rate-throttle.js";
export { memoryStore } from "../policies/throttling/store.js";
export { afterReply } from "../views/after-reply.js";
export { around } from "../views/around.js";
export { idempotency, type IdempotencyOptions } from "../views/idempotency.js";
export { describeOperations } from "../views/describe-operations.js";
export { loadObject } from "../views/load-object.js";
export { requirePolicies } from "../views/require-policies.js";
export { reverse } from "../views/reverse.js";
export { RedirectView } from "../views/redirect-view.js";
export type { Authentication, OperationRequest, ViewRequest } from "../exchange/request.js";
export { TemplateView } from "../views/template-view.js";
export { type Permission, type Policies, View } from "../views/view.js";
export type { Parser, Renderer } from "../wire/settings.js";
export type { UndeclaredProperty } from "../app/undeclared.js";
