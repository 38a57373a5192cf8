import { BINARY_TYPE, essence, mostSpecific } from "../http/media-type.js";
import type { ClientOperation, Failure } from "./operation.js";
import { decoded } from "./read-json.js";
import { detailOf, ReplyError, type ReplyErrorReason } from "./reply-error.js";

/** The reply as a generated function gives it, or a `ReplyError`. */
export async function readReply(
  response: Response,
  { id, method, replies }: ClientOperation,
  signal: AbortSignal | undefined,
): Promise<object> {
  const { status } = response;
  const type = essence(response.headers.get("content-type") ?? "");
  const error = (what: string, reason: ReplyErrorReason, body?: unknown, cause?: unknown): ReplyError =>
    new ReplyError(`${id} answered ${status || "a redirect"}${what}`, reason, response, body, cause);

  // A browser gives the status 0 for a redirect that it has not followed.
  const declared = status ? (replies[status] ?? replies[`${Math.floor(status / 100)}XX`] ?? replies["default"]) : null;
  const contents = method === "HEAD" ? undefined : declared?.content;
  // Descriptions say `application/octet-stream` for any file.
  const content =
    contents &&
    (mostSpecific(contents, type) ?? contents.find((each) => each.mediaType === BINARY_TYPE && type !== "text/html"));
  if (!declared || (contents && !content)) {
    const body = await preview(response, type);
    const what = `${declared ? ` with ${type || "no Content-Type"}` : ""}, which is not declared${detailOf(body)}`;
    throw error(what, declared ? "mediaType" : "status", body);
  }

  const headers = declared.headers?.flatMap((header) => {
    const { name, read } = header;
    const text = response.headers.get(name);
    if (text === null && !header.required) return [];
    if (text === null) throw error(` without the header ${name}, or CORS hides it.`, "header");
    try {
      return [[name, decoded(read ? read(text, header, response) : text, header)] as const];
    } catch (cause) {
      throw error(` with a wrong header ${name}: ${(cause as Error).message}`, "header", undefined, cause);
    }
  });
  const fail: Failure = (cause, text, reason) =>
    signal?.aborted
      ? signal.reason
      : error(` with a broken body: ${(cause as Error).message}`, reason ?? "body", text, cause);
  return {
    status,
    mediaType: content?.mediaType,
    body: await content?.read(response, content, fail),
    headers: Object.fromEntries(headers ?? []),
    response,
  };
}

/** The content of an error or a page, which stays readable. Anything else may be large, or never end. */
async function preview(response: Response, type: string): Promise<unknown> {
  if (!/json$|html|plain/.test(type) || (response.ok && type !== "text/html")) return undefined;
  const copy = response.clone();
  return (type.endsWith("json") ? copy.json() : copy.text()).catch(() => undefined);
}
