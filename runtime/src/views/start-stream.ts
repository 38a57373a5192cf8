import type { Exchange } from "../exchange/exchange.js";
import { own } from "../exchange/ownership.js";
import { essence } from "../http/media-type.js";
import type { RenderedReply } from "../http/reply.js";
import { isLongerThanItsSize } from "../wire/replies/blob-size.js";
import { withCharset } from "../wire/replies/content.js";
import { answerRange } from "../wire/replies/range.js";
import type { BodyStream } from "../wire/replies/streams.js";

/** How long the headers wait for a first item. A stream may stay quiet for hours; a file is about to answer. */
const WAIT_MS = { stream: 50, file: 1000 };

/** Readies a handler's streamed reply. A source that fails at once rejects here, while a status can still tell of it. */
export async function startStream(request: Exchange, reply: RenderedReply, stream: BodyStream): Promise<RenderedReply> {
  const { headers } = reply;
  if (stream.blob) {
    if (!(await isLongerThanItsSize(stream.blob))) return own(request, answerRange(request, reply, stream.blob));
    // Its length is unknown and it cannot be sliced, so all of it is sent, as RFC 9110 §14.2 allows.
    delete headers["content-length"];
    headers["accept-ranges"] = "none";
    return reply;
  }
  const isFile = stream.source.pending;
  // HEAD does not run a generator, which may take its items from a queue.
  if (isFile || request.method !== "HEAD") await stream.peek(isFile ? WAIT_MS.file : WAIT_MS.stream);
  if (stream.isText) withCharset(stream, headers, essence(headers["content-type"] as string));
  return reply;
}
