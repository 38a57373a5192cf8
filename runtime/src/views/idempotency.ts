import { type Exchange, exchangeOf } from "../exchange/exchange.js";
import type { Middleware } from "../exchange/policies.js";
import type { ViewRequest } from "../exchange/request.js";
import type { AppSettings } from "../exchange/settings.js";
import { transactions } from "../exchange/transactions.js";
import { notPromise } from "../http/awaitable.js";
import { Conflict, ValidationError } from "../http/errors.js";
import { isSafeMethod } from "../http/methods.js";
import type { RenderedReply } from "../http/reply.js";
import { sha256 } from "../http/sha256.js";
import { fingerprintOf } from "../policies/idempotency/fingerprint.js";
import { Lease, type Result } from "../policies/idempotency/lease.js";
import { recordOf, replay } from "../policies/idempotency/record.js";
import { type IdempotencyStore, memoryIdempotencyStore } from "../policies/idempotency/store.js";
import { userKey } from "../policies/user-key.js";
import { around } from "./around.js";
import { refuseUnknown } from "./check-fields.js";

export interface IdempotencyOptions<Types = unknown> {
  /** By default this process's memory. */
  store?: IdempotencyStore | undefined;
  /** How long a key is remembered. By default a day. */
  seconds?: number | undefined;
  /** How long a key stays taken after its process has died. A request that is alive renews it. By default 30. */
  leaseSeconds?: number | undefined;
  /** A longer body is not kept, and a repeat then gets 410. By default 262,144. */
  maxReplyBytes?: number | undefined;
  /** Whose key it is. By default `user.id`. Requests without a user share their keys. */
  by?: ((request: ViewRequest<Types>) => string | undefined) | undefined;
  /** Declared headers that may differ in a retry, beyond the usual request and trace ids. */
  ignoreHeaders?: readonly string[] | undefined;
}

const HEADER = "idempotency-key";
const PER_ATTEMPT = [HEADER, "request-id", "x-request-id", "x-correlation-id", "traceparent", "tracestate", "date"];
/** These ask the client to try again, or never reach it. */
const NOT_FINAL = [408, 429, 499];

/** A view's fields are made for each request, so the default store belongs to the app. */
const defaultStores = /* @__PURE__ */ new WeakMap<AppSettings, IdempotencyStore>();
/** Set on both the app and a view, the inner one would find the key taken by its own request. */
const claimants = /* @__PURE__ */ new WeakSet<Exchange>();

/**
 * Carries out a request with an Idempotency-Key once, and answers its repeats with the first reply.
 *
 * @example middleware: [db.middleware, idempotency({ store })]
 */
export function idempotency<Types = unknown>(options: IdempotencyOptions<Types> = {}): Middleware<Types> {
  const names = ["store", "seconds", "leaseSeconds", "maxReplyBytes", "by", "ignoreHeaders"];
  refuseUnknown(Object.keys(options), names, "idempotency");
  const { seconds = 86_400, leaseSeconds = 30, maxReplyBytes = 262_144, by = ownerOf, ignoreHeaders = [] } = options;
  for (const [name, value] of Object.entries({ seconds, leaseSeconds, maxReplyBytes })) {
    if (!Number.isInteger(value) || value < 1)
      throw new RangeError(`idempotency needs a whole number of 1 or more as \`${name}\`.`);
  }
  const ignored = [...PER_ATTEMPT, ...ignoreHeaders.map((name) => name.toLowerCase())];

  return around<Types>(async (given, next) => {
    const request = exchangeOf(given);
    const sent = request.header(HEADER);
    if (sent === undefined || isSafeMethod(request.method) || claimants.has(request)) return next();
    claimants.add(request);

    const store = options.store ?? defaultStoreOf(request.app);
    const enclosing = store.isTransactional ? transactions.get(request)?.at(-1) : undefined;
    if (store.isTransactional && !enclosing)
      throw new TypeError(
        "This idempotency store needs a transaction. Put idempotency() after atomic's middleware, and only where that begins one.",
      );
    const owner = notPromise(by(given), "What `by` gives");
    const clientKey = keyOf(sent);
    const key = await sha256(JSON.stringify([owner, given.operation.id, clientKey]));
    const fingerprint = await fingerprintOf(request, ignored, clientKey);

    const lease = new Lease(store, key, leaseSeconds, (error) => request.report(error));
    const claim = await lease.take();
    if (claim === "busy")
      throw new Conflict("A request with this Idempotency-Key is in progress.", { headers: { "retry-after": 1 } });
    if (claim !== "claimed") return replay(claim.record, fingerprint);

    const reply = await next();
    let result: Result | undefined;
    try {
      if (usesKey(request, reply))
        result = { record: await recordOf(fingerprint, reply, maxReplyBytes), seconds, isRefusal: reply.status >= 400 };
      return reply;
    } finally {
      await lease.settle(result, enclosing ?? transactions.get(request)?.[0]);
    }
  });
}

function usesKey(request: Exchange, { status }: RenderedReply): boolean {
  // An `around` further in may have answered in the handler's place.
  return status < 300 || (request.isHandled && status < 500 && !NOT_FINAL.includes(status));
}

/** Where only middleware has judged a credential, there is no user, and the credential keeps clients apart. */
function ownerOf({ user, header }: Pick<ViewRequest, "user" | "header">): string {
  return user == null ? `stranger ${header("authorization") ?? ""}` : userKey(user, "idempotency");
}

function defaultStoreOf(app: AppSettings): IdempotencyStore {
  if (!defaultStores.has(app)) defaultStores.set(app, memoryIdempotencyStore());
  return defaultStores.get(app)!;
}

/** The IETF's draft makes the key a quoted string (RFC 9651 §3.3.3), and most clients send it bare. */
function keyOf(sent: string): string {
  const key = /^"(.*)"$/.exec(sent)?.[1]!.replace(/\\(["\\])/g, "$1") ?? sent;
  if (/^[ -~]{1,255}$/.test(key)) return key;
  const message = "must be 1 to 255 printable ASCII characters";
  throw new ValidationError([{ in: "header", pointer: `/${HEADER}`, message }]);
}
