/** What a generated client imports, and nothing of the server. Committed code depends on it, so it only grows. */
export type {
  CalledOperation,
  CallOptions,
  Client,
  ClientMiddleware,
  ClientSettings,
  Credential,
  FetchOptions,
} from "../client/client.js";
export { expectStatus } from "../client/expect-status.js";
export { followEvents, type FollowOptions } from "../client/follow-events.js";
export { ReplyError, type ReplyErrorReason } from "../client/reply-error.js";

// The rest is for generated code.
export { invoke } from "../client/call.js";
export { call } from "../legacy/client-call.js";
export { checked, withDoubles } from "../client/check.js";
export { clientOf } from "../client/client.js";
export { decodeBigint, decodeDate, decodeWith } from "../legacy/client-decoding.js";
export { addCredentials, apiKey, basic, bearer, httpScheme } from "../client/credentials.js";
export { chooseContent } from "../client/declared-content.js";
export { withParameters } from "../client/media-parameters.js";
export type { ClientResponse, ReplyHeader } from "../client/operation.js";
export { readForm, readMultipart } from "../client/read-forms.js";
export { readHeaders, readTextHeaders } from "../client/read-headers.js";
export { readJson, readPlainJson } from "../client/read-json.js";
export { readBinary, readEvents, readJsonLines } from "../client/read-streams.js";
export {
  readDateHeader,
  readJsonHeader,
  readScalarHeader,
  readSetCookie,
  readStructuredHeader,
  readText,
  readTypedText,
} from "../client/read-text.js";
export { followRedirects, returnRedirects } from "../client/redirects.js";
export { addBody, addCookies, addFixedQuery, addJsonBody, addLastEventId } from "../client/request-steps.js";
export { ownServer } from "../client/servers.js";
export {
  type BinaryContent,
  type Items,
  writeBinary,
  writeEvents,
  writeForm,
  writeJson,
  writeJsonLines,
  writeMultipart,
  writeText,
} from "../client/write-bodies.js";
export { writeDelimited } from "../client/write-delimited.js";
export { writeStyled } from "../client/write-styled.js";
export type { ServerSentEvent } from "../http/reply.js";
export type { AnyStatus, StatusIn } from "../http/status.js";
export type { Shape } from "../wire/operation.js";
export type { Defined, Without } from "./codegen/v1-types.js";
export * from "./codegen/v1-validation.js";
export * from "./codegen/v1-values.js";

/** A free-form object. A client only reads it, so its values are `unknown`. */
export type AnyObject = { [key: string]: unknown };
