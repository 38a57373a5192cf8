import type { HttpError, RequestFault, ValidationError } from "../../http/errors.js";

/** The body of an error reply (RFC 9457). */
export interface Problem {
  type?: string;
  title: string;
  status: number;
  detail?: string;
  errors?: readonly RequestFault[];
  [extension: string]: unknown;
}

const TITLES: Readonly<Record<number, string>> = {
  400: "Bad Request",
  401: "Unauthorized",
  402: "Payment Required",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  406: "Not Acceptable",
  408: "Request Timeout",
  409: "Conflict",
  410: "Gone",
  412: "Precondition Failed",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  416: "Range Not Satisfiable",
  422: "Unprocessable Content",
  423: "Locked",
  428: "Precondition Required",
  429: "Too Many Requests",
  499: "Client Closed Request",
  500: "Internal Server Error",
  501: "Not Implemented",
  502: "Bad Gateway",
  503: "Service Unavailable",
  504: "Gateway Timeout",
  507: "Insufficient Storage",
};

/** `status` replaces the error's own, for apps that answer invalid requests with 422. */
export function problemOf(error: HttpError, status: number = error.status): Problem {
  const {
    type,
    title = TITLES[status] ?? (status < 500 ? "Client Error" : "Server Error"),
    extensions,
  } = error.options;
  const { detail, errors } = error as Partial<ValidationError>;
  const problem = { ...(type && { type }), title, status, ...(detail && { detail }), ...(errors && { errors }) };
  // The standard members come first, and no extension replaces one.
  return { ...problem, ...extensions, ...problem };
}
