import { ignoreFailure, notPromise } from "../../http/awaitable.js";
import { isHttpError } from "../../http/errors.js";
import { dropStaleHeaders } from "../../http/fetched.js";
import type { DeclaredReply, Operation } from "../operation.js";
import { RenderedReply, type Reply } from "../../http/reply.js";
import type { WireSettings } from "../settings.js";
import { renderContent } from "./content.js";
import { renderHeaders } from "./headers.js";
import { BodyStream, discard, isStream } from "./streams.js";

type PlainReply = Exclude<Reply, RenderedReply | Response>;

/**
 * Puts a reply in its wire form. `replyType` is the negotiated media type, used where the status has it.
 * A reply that cannot be sent is the server's fault, so it throws a plain error.
 */
export function renderReply(
  reply: Reply,
  operation: Operation | undefined,
  replyType: string | undefined,
  settings: WireSettings,
  sharesBytes?: boolean,
): RenderedReply {
  try {
    if (reply instanceof RenderedReply) {
      // Middleware may have changed it.
      notPromise(reply.body, "The body");
      for (const name in reply.headers) notPromise(reply.headers[name], "A header");
      return reply;
    }
    const status = notPromise(reply as Reply | undefined, "A reply")?.status ?? 0;
    if (!Number.isInteger(status) || status < 200 || status > 599) {
      throw new Error("A reply needs a status from 200 to 599, as in `return { status: 200, body }`.");
    }
    // By shape: on Node.js, the first use of the global `Response` loads all of fetch.
    return "bodyUsed" in reply ? fromResponse(reply) : fromPlain(reply, operation, replyType, settings, sharesBytes);
  } catch (error) {
    // The reply itself may be a stream, where `{ status, body }` was forgotten.
    discard(reply);
    discardAll((reply as Reply | undefined)?.body);
    discardAll((reply as Reply | undefined)?.headers);
    if (isHttpError(error) || !(error instanceof Error)) throw error;
    const owner = operation ? ` of ${operation.id}` : "";
    throw new Error(`The reply${owner} cannot be sent. ${error.message}`, { cause: error });
  }
}

/** An exact status wins over its range, and that over `default`. */
export function declaredReply({ replies }: Operation, status: number): DeclaredReply | undefined {
  return replies[status] ?? replies[`${Math.floor(status / 100)}XX`] ?? replies["default"];
}

function fromPlain(
  { status, body, headers: given, mediaType }: PlainReply,
  operation: Operation | undefined,
  replyType: string | undefined,
  settings: WireSettings,
  sharesBytes?: boolean,
): RenderedReply {
  // A list of promises is what `map` makes with an async function.
  notPromise(Array.isArray(body) ? body[0] : body, "The body");
  const declared = operation && declaredReply(operation, status);
  const content = declared?.content?.length ? declared.content : undefined;
  const headers = declared?.headers ? settings.declaredHeaders!.write(given, declared.headers) : renderHeaders(given);
  // RFC 9110 §15.3.5, §15.3.6 and §15.4.5.
  const bodiless = status === 204 || status === 205 || status === 304;

  // Since OpenAPI 3.1 an operation need declare no reply, and then there is nothing to break.
  if (settings.replyValidation && operation && Object.keys(operation.replies).length > 0) {
    if (!declared) throw new Error(`The status ${status} is not declared.`);
    const owed = declared.headers?.filter(({ name }) => name in headers || !settings.suppliedHeaders?.includes(name));
    if (owed) settings.declaredHeaders!.check(given, headers, owed, settings.replyValidation);
    if (!bodiless && operation.method !== "HEAD" && (body === undefined) !== (content === undefined)) {
      throw new Error(`The description declares ${content ? "a" : "no"} body for the status ${status}.`);
    }
  }
  if (bodiless) discardAll(body);
  if (bodiless || body === undefined) return new RenderedReply(status, headers);

  const stated = headers["content-type"] as string | undefined;
  const chosen = mediaType === undefined || mediaType.includes("*") ? (stated ?? mediaType) : mediaType;
  return new RenderedReply(
    status,
    headers,
    renderContent(body, headers, content, chosen, replyType, settings, sharesBytes),
  );
}

/** Headers and the parts of a body may be streams or promises too. Getters are not called, as one may be what has failed. */
function discardAll(unsent: unknown): void {
  if (isStream(unsent)) return discard(unsent);
  if (typeof unsent !== "object" || !unsent || ArrayBuffer.isView(unsent)) return;
  const parts: unknown[] = Object.values(Object.getOwnPropertyDescriptors(unsent)).flatMap(({ value }) => value);
  for (const part of [unsent, ...parts]) {
    if (part instanceof Promise) ignoreFailure(part);
    else discard(part);
  }
}

function fromResponse(response: Response): RenderedReply {
  if (response.bodyUsed) throw new Error("The body of the Response has already been read.");
  const headers = renderHeaders(response.headers);
  dropStaleHeaders(response, headers);
  return new RenderedReply(response.status, headers, response.body ? new BodyStream(response.body) : undefined);
}
