import type { Exchange } from "../exchange/exchange.js";
import { andThen, type Awaitable } from "../http/awaitable.js";
import { PreconditionFailed } from "../http/errors.js";
import type { Reply } from "../http/reply.js";
import { awaitsObjectCheck, complainOfNoCheck } from "./security/object-permissions.js";

const READS = ["GET", "HEAD", "QUERY"];
const ENTITY_TAG = /^(W\/)?"[!#-~]*"$/;
/** RFC 9110 §5.6.7: the preferred form or RFC 850's, or else that of C's asctime, which names no zone. */
const HTTP_DATE = /^(?:\w+, \d\d[ -]\w{3}[ -]\d{2,4} [\d:]{8} (GMT)|\w{3} \w{3} [ \d]\d [\d:]{8} \d{4})$/;

export function checkPreconditions(request: Exchange): Awaitable<Reply | undefined> {
  // RFC 9110 §13.2.1: these methods select no representation.
  if (["OPTIONS", "TRACE"].includes(request.method)) return undefined;
  const view = request.view!;
  return andThen(view.etag?.(request), (etag) =>
    andThen(view.lastModified?.(request), (date) => {
      const answer = evaluate(request, quoted(etag), date);
      // Whoever would get 403 must learn nothing here (§13.2.1). Only the handler can tell, and a read is safe to run.
      if (!awaitsObjectCheck(request)) return answer?.();
      if (READS.includes(request.method)) return void (request.heldAnswer = answer);
      if (request.app.options.strictPermissions) complainOfNoCheck(request, "checks preconditions before");
      return answer?.();
    }),
  );
}

/** In the order of RFC 9110 §13.2.2. Where a condition fails, gives a function that gives the 304 or throws the 412. */
function evaluate(request: Exchange, etag: string | undefined, date: Date | undefined): (() => Reply) | undefined {
  const { header } = request;
  // HTTP dates have whole seconds. Without a date this is NaN, for which every comparison is false.
  const modified = Math.floor((date?.getTime() ?? NaN) / 1000) * 1000;
  const exists = etag !== undefined || !Number.isNaN(modified);
  const isRead = READS.includes(request.method);

  // After a write the validators are those of the old state, so only a read sends them.
  if (isRead) {
    request.validators = {};
    if (etag) request.validators["etag"] = etag;
    if (!Number.isNaN(modified)) request.validators["last-modified"] = new Date(modified).toUTCString();
  }

  const names = (list: string, isSame: (tag: string) => boolean): boolean =>
    list.trim() === "*" ? exists : (list.match(/(W\/)?"[^"]*"/g) ?? []).some(isSame);

  const ifMatch = header("if-match");
  const isStale =
    ifMatch === undefined
      ? modified > timeOf(header("if-unmodified-since"))
      : !names(ifMatch, (tag) => tag === etag && tag[0] === '"');
  if (isStale) return failure("The resource is not in the state that the request expects.");

  const ifNoneMatch = header("if-none-match");
  const isKnown =
    ifNoneMatch === undefined
      ? isRead && modified <= timeOf(header("if-modified-since"))
      : names(ifNoneMatch, (tag) => tag.replace(/^W\//, "") === etag?.replace(/^W\//, ""));
  if (!isKnown) return undefined;
  return isRead ? () => ({ status: 304 }) : failure("The resource exists in a state that If-None-Match names.");
}

function failure(detail: string): () => never {
  return () => {
    throw new PreconditionFailed(detail);
  };
}

/** Any text becomes a valid tag, and different texts stay different. */
function quoted(etag: string | undefined): string | undefined {
  if (etag == null) return undefined;
  return ENTITY_TAG.test(etag) ? etag : `"${String(etag).replace(/[^!#$&-~]+/g, encodeURIComponent)}"`;
}

/** NaN unless it is an HTTP date, as a recipient must ignore anything else. */
function timeOf(text: string | undefined): number {
  const match = text === undefined ? null : HTTP_DATE.exec(text);
  return match ? Date.parse(match[1] ? text! : `${text} GMT`) : NaN;
}
