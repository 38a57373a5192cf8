import type { ReplyHeaders } from "./reply.js";
import type { Fault } from "../validation/validator.js";

/** Registered, so that two installed copies of the runtime know each other's errors. */
const BRAND: unique symbol = Symbol.for("viewsmith.HttpError");

export interface HttpErrorOptions {
  /** A URI that names the kind of problem. */
  type?: string;
  /** By default the status's reason phrase. */
  title?: string;
  headers?: ReplyHeaders;
  /** Further members of the problem document. */
  extensions?: Readonly<Record<string, unknown>>;
  /** For logs; never sent. */
  cause?: unknown;
}

/**
 * Thrown anywhere on a request's way, it becomes an `application/problem+json` reply (RFC 9457).
 *
 * @example throw new HttpError(402, "The account has no credit left.");
 */
export class HttpError extends Error {
  readonly status: number;
  /** Sent to the client. */
  readonly detail: string | undefined;
  readonly options: HttpErrorOptions;

  constructor(status: number, detail?: string, options: HttpErrorOptions = {}) {
    super(detail ?? `HTTP ${status}`, "cause" in options ? { cause: options.cause } : undefined);
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new RangeError(
        `An HttpError needs a status from 400 to 599, not ${status}. Return other statuses as replies.`,
      );
    }
    this.name = new.target.name;
    this.status = status;
    this.detail = detail;
    this.options = options;
  }

  /** @internal */
  get [BRAND](): true {
    return true;
  }
}

export function isHttpError(error: unknown): error is HttpError {
  return typeof error === "object" && error !== null && BRAND in error;
}

export class BadRequest extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(400, detail, options);
  }
}

export class Unauthorized extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(401, detail, options);
  }
}

export class Forbidden extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(403, detail, options);
  }
}

export class NotFound extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(404, detail, options);
  }
}

export class MethodNotAllowed extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(405, detail, options);
  }
}

export class NotAcceptable extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(406, detail, options);
  }
}

export class Conflict extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(409, detail, options);
  }
}

export class Gone extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(410, detail, options);
  }
}

export class PreconditionFailed extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(412, detail, options);
  }
}

export class ContentTooLarge extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(413, detail, options);
  }
}

export class UnsupportedMediaType extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(415, detail, options);
  }
}

export class UnprocessableContent extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(422, detail, options);
  }
}

export class PreconditionRequired extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(428, detail, options);
  }
}

export class TooManyRequests extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(429, detail, options);
  }
}

export class NotImplemented extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(501, detail, options);
  }
}

export class ServiceUnavailable extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(503, detail, options);
  }
}

export interface RequestFault extends Fault {
  in: "path" | "query" | "header" | "cookie" | "body";
}

/** A request that breaks its description. Views may throw it for rules of their own. */
export class ValidationError extends BadRequest {
  readonly errors: readonly RequestFault[];

  constructor(errors: readonly RequestFault[], detail: string = "The request is not valid.") {
    super(detail);
    this.errors = errors;
  }
}

export function tooLarge(limit: number): HttpError {
  return new ContentTooLarge(`The content is larger than the limit of ${limit} bytes.`);
}
