/** Any `number` fits an enum, but a literal such as 404 fits only an enum that has it. */
declare enum StatusOfResponse {
  Any = -1,
}

/** Lets a status be compared with any literal, though no literal can be assigned to it. */
interface OfResponse {
  readonly ofResponse: true;
}

/**
 * A web `Response`, as one of an operation's replies. Every `Response` fits it. With a plain `status: number`, the
 * compiler would take `{ status: 404 }` for a `Response` that lacks 15 properties, and not for a reply that lacks its body.
 */
export interface WebResponse extends Response {
  readonly status: StatusOfResponse | (number & OfResponse);
}
