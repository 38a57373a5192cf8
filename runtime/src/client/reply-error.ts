/**
 * - `status`: it is not declared, or not the one that `expectStatus` asks for
 * - `mediaType`: it is not declared for this status, such as a proxy's HTML page
 * - `header`, `body`: it is not what the description says
 * - `connection`: a stream broke off
 */
export type ReplyErrorReason = "status" | "mediaType" | "header" | "body" | "connection";

/** A reply arrived, and it is not one that the call can give. */
export class ReplyError extends Error {
  override readonly name = "ReplyError";
  declare readonly reason: ReplyErrorReason;
  declare readonly status: number;
  declare readonly response: Response;
  /** As far as it was read: a JSON value, or text. */
  declare readonly body: unknown;

  constructor(message: string, reason: ReplyErrorReason, response: Response, body?: unknown, cause?: unknown) {
    super(message, cause ? { cause } : {});
    Object.assign(this, { reason, status: response.status, response, body });
  }
}

/** What a problem document (RFC 9457) says, as the end of a message. */
export function detailOf(body: unknown): string {
  const { detail } = Object(body) as { detail?: unknown };
  return typeof detail === "string" ? `: ${detail}` : ".";
}
