import { BINARY_TYPE, essence } from "../http/media-type.js";
import type { Client } from "./client.js";
import { declaredContent } from "./declared-content.js";
import type { ClientOperation, Failure, ReplyContent } from "./operation.js";
import { chunksOf, readUpTo } from "./read-bytes.js";
import { decoded } from "./read-json.js";
import { detailOf, ReplyError, type ReplyErrorReason } from "./reply-error.js";

const READ_LIMIT = 2 ** 24;
const PREVIEW_BYTES = 2 ** 20;
const PREVIEW_MILLISECONDS = 2000;

/** The reply as a generated function gives it, or a `ReplyError`. */
export async function readReply(
  response: Response,
  { id, method, replies }: ClientOperation,
  { formats = {}, readLimit = READ_LIMIT }: Client,
  signal: AbortSignal | undefined,
): Promise<object> {
  const { status } = response;
  const type = essence(response.headers.get("content-type") ?? "");
  const settings = { formats: new Map(Object.entries(formats)), readLimit };
  const error = (what: string, reason: ReplyErrorReason, body?: unknown, cause?: unknown): ReplyError =>
    new ReplyError(`${id} answered ${status || "a redirect"}${what}`, reason, response, body, cause);

  // A browser gives the status 0 for a redirect that it has not followed.
  const declared = status ? (replies[status] ?? replies[`${Math.floor(status / 100)}XX`] ?? replies["default"]) : null;
  const contents = method === "HEAD" || [204, 205, 304].includes(status) ? undefined : declared?.content;
  const content = contents && contentFor(contents, type, response);
  if (!declared || (contents && !content)) {
    const body = await preview(response, type);
    const what = `${declared ? ` with ${type || "no Content-Type"}` : ""}, which is not declared${detailOf(body)}`;
    throw error(what, declared ? "mediaType" : "status", body);
  }

  const headers = declared.headers?.flatMap((own) => {
    const header = { ...own, ...settings };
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
    body: await content?.read(response, { ...content, ...settings }, fail),
    headers: Object.fromEntries(headers ?? []),
    response,
  };
}

/** `json` for `application/json` and `application/problem+json`, and `yaml` for `text/yaml` and `application/x-yaml`. */
const syntaxOf = (type: string): string => type.replace(/.*[/+](x-)?/, "").replace("ndjson", "jsonl");

function contentFor(contents: readonly ReplyContent[], type: string, { headers }: Response): ReplyContent | undefined {
  const alike = contents.filter(({ mediaType }) => syntaxOf(mediaType) === syntaxOf(type));
  const isAttachment = /^attachment/i.test(headers.get("content-disposition") ?? "");
  return (
    declaredContent(contents, headers.get("content-type") ?? "") ??
    contents.find(({ read }) => isAttachment && read.givesFile) ??
    // Two types that each have a name of their own before `+json` are different things.
    alike.find(({ mediaType }) => !mediaType.includes("+")) ??
    alike.find(() => !type.includes("+")) ??
    // Descriptions say `application/octet-stream` for any file.
    contents.find(({ mediaType }) => mediaType === BINARY_TYPE && type !== "text/html")
  );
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
