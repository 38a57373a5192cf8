import { HttpError } from "../../http/errors.js";
import type { RenderedReply } from "../../http/reply.js";
import { streamOfBlob } from "./streams.js";

interface RangeRequest {
  readonly method: string;
  readonly validators: Readonly<Record<string, string>> | undefined;
  header(name: string): string | undefined;
}

/** Narrows a reply of a whole `Blob` to the range that was asked for, or throws 416 (RFC 9110 §14). */
export function answerRange(request: RangeRequest, reply: RenderedReply, blob: Blob): RenderedReply {
  const { method, header } = request;
  const { headers } = reply;
  const { size } = blob;
  if (reply.status !== 200 || (method !== "GET" && method !== "HEAD")) return reply;
  if ((headers["accept-ranges"] ??= "bytes") !== "bytes" || method === "HEAD") return reply;

  // §14.2 lets a server ignore a Range. We do so for several ranges, another unit, bad syntax and empty content.
  const [, first = "", last = ""] = /^bytes=(\d*)-(\d*)$/i.exec(header("range") ?? "") ?? [];
  if (!size || !(first || last) || (last && Number(last) < Number(first))) return reply;

  // §13.1.5: an exact match, and never of a weak tag.
  const condition = header("if-range");
  const { etag, "last-modified": date } = { ...request.validators, ...headers };
  if (condition !== undefined && condition !== (condition.startsWith('"') ? etag : date)) return reply;

  const start = first ? Number(first) : Math.max(size - Number(last), 0);
  const end = first && last ? Math.min(Number(last) + 1, size) : size;
  if (start >= size) throw new HttpError(416, undefined, { headers: { "content-range": `bytes */${size}` } });
  reply.status = 206;
  headers["content-range"] = `bytes ${start}-${end - 1}/${size}`;
  reply.body = streamOfBlob(blob.slice(start, end), headers);
  return reply;
}
