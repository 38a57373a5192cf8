import { essence } from "../http/media-type.js";
import type { Client } from "./client.js";
import { sameSyntax } from "./declared-content.js";
import type { ClientOperation, ErrorMaker, Failure } from "./operation.js";
import { chunksOf, readUpTo } from "./read-bytes.js";
import { detailOf, ReplyError } from "./reply-error.js";

const READ_LIMIT = 2 ** 24;
const PREVIEW_BYTES = 2 ** 20;
const PREVIEW_MILLISECONDS = 2000;

/** The reply as a generated function gives it, or a `ReplyError`. */
export async function readReply(
  response: Response,
  { id, method, replies, chooseContent = sameSyntax, readHeaders }: ClientOperation,
  { formats = {}, readLimit = READ_LIMIT }: Client,
  signal: AbortSignal | undefined,
): Promise<object> {
  const { status } = response;
  const type = essence(response.headers.get("content-type") ?? "");
  const settings = { formats: new Map(Object.entries(formats)), readLimit };
  const error: ErrorMaker = (what, reason, body, cause) =>
    new ReplyError(`${id} answered ${status || "a redirect"}${what}`, reason, response, body, cause);

  // A browser gives the status 0 for a redirect that it has not followed.
  const declared = status ? (replies[status] ?? replies[`${Math.floor(status / 100)}XX`] ?? replies["default"]) : null;
  const contents = method === "HEAD" || [204, 205, 304].includes(status) ? undefined : declared?.content;
  const content = contents && chooseContent(contents, type, response);
  if (!declared || (contents && !content)) {
    const body = await preview(response, type);
    const what = `${declared ? ` with ${type || "no Content-Type"}` : ""}, which is not declared${detailOf(body)}`;
    throw error(what, declared ? "mediaType" : "status", body);
  }

  const headers = Object.fromEntries(readHeaders?.(response, declared.headers ?? [], error, settings) ?? []);
  const fail: Failure = (cause, text, reason) =>
    signal?.aborted
      ? signal.reason
      : error(` with a broken body: ${(cause as Error).message}`, reason ?? "body", text, cause);
  return {
    status,
    mediaType: content?.mediaType,
    body: await content?.read(response, { ...content, ...settings }, fail),
    headers,
    response,
  };
}

/** The start of an error or a page. If that is all of it, the response stays readable. */
async function preview(response: Response, type: string): Promise<unknown> {
  if (!/json$|html|plain/.test(type) || (response.ok && type !== "text/html")) return undefined;
  const reader = chunksOf(response.clone());
  // The connection closes only when both the response and its clone are cancelled.
  const giveUp = (): unknown => Promise.allSettled([reader.cancel(), response.body?.cancel()]);
  const timer = setTimeout(giveUp, PREVIEW_MILLISECONDS);
  let text: string | undefined;
  try {
    const bytes = await readUpTo(reader, PREVIEW_BYTES);
    if (bytes.length > PREVIEW_BYTES) giveUp();
    text = new TextDecoder().decode(bytes.subarray(0, PREVIEW_BYTES));
    return type.endsWith("json") ? JSON.parse(text) : text;
  } catch {
    return text;
  } finally {
    clearTimeout(timer);
  }
}
