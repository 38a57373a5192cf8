import type { Exchange } from "../exchange/exchange.js";
import type { Reply } from "../http/reply.js";
import { contentFor, nameOfType } from "../wire/content-for.js";
import { declaredReply } from "../wire/replies/render-reply.js";
import { canWrite } from "../wire/replies/writable.js";
import { formatOf, notAcceptable } from "./negotiation.js";

/**
 * The negotiated type, unless the reply's body cannot be written as that. Only the reply can tell, as a handler may
 * give finished text for any type. A status without the negotiated type, such as an error's, is never refused.
 */
export function writableType(request: Exchange, reply: Reply): string | undefined {
  const { replyType, wire, operation, endpoint } = request;
  const { status, body, mediaType, headers } = reply as {
    status: number;
    body: unknown;
    mediaType?: string;
    headers?: object;
  };
  if (typeof body !== "object" || mediaType) return replyType;
  const declared = declaredReply(operation!, status)?.content ?? [];
  const negotiated = contentFor(declared, replyType ?? "");
  const first = negotiated ?? declared[0];
  if (!first || canWrite(body, first, declared, wire)) return replyType;

  const writable = declared.filter((content) => canWrite(body, content, declared, wire)).map(nameOfType);
  const acceptable = formatOf(request) ? [] : endpoint!.negotiator.acceptable(request.incoming.header("accept"));
  const best = acceptable.find((type) => writable.includes(type));
  // With no type to write it as, or one that the handler has stated, the fault is the server's.
  const isStated = Object.keys(headers ?? {}).some((name) => name.toLowerCase() === "content-type");
  if (!best && writable[0] && negotiated && status < 300 && !isStated) throw notAcceptable(writable);
  return best ?? writable[0] ?? replyType;
}
