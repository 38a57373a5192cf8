import { RenderedReply } from "../http/reply.js";

export function isStream(body: RenderedReply["body"]): body is AsyncIterable<Uint8Array> {
  return typeof body === "object" && Symbol.asyncIterator in body;
}

/** RFC 9110 §6.4.1 and §15.3.6. */
export function allowsContent(status: number): boolean {
  return status !== 204 && status !== 205 && status !== 304;
}

/**
 * The Content-Length to send. `size` is that of a text or bytes body. It beats what the reply states, as a wrong
 * length would spill into the next reply on the connection.
 */
export function contentLength(reply: RenderedReply, method: string, size: number | undefined): string | undefined {
  const { status } = reply;
  if (!(status >= 200 && status <= 599)) throw new RangeError(`A reply needs a status from 200 to 599, not ${status}.`);
  if (!allowsContent(status)) return status === 205 ? "0" : undefined;
  if (size !== undefined) return `${size}`;
  if (reply.body === undefined && method !== "HEAD") return "0";
  const stated = String(reply.headers["content-length"]);
  return /^\d+$/.test(stated) ? stated : undefined;
}

/** The host frames the content itself. */
export function isFraming(name: string): boolean {
  return name === "content-length" || name === "transfer-encoding";
}

/** For the few answers that a host gives without the app. */
export function problemReply(status: number, title: string, detail?: string): RenderedReply {
  const body = JSON.stringify({ title, status, detail });
  return new RenderedReply(status, { "content-type": "application/problem+json" }, body);
}

export function serverError(): RenderedReply {
  return problemReply(500, "Internal Server Error");
}
