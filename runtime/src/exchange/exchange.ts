import { type Awaitable, ignoreFailure } from "../http/awaitable.js";
import type { Incoming } from "../http/incoming.js";
import type { RenderedReply, Reply } from "../http/reply.js";
import { VARIABLE } from "../http/path-template.js";
import type { Operation } from "../wire/operation.js";
import { unescapePercents } from "../wire/parameters/syntax/escapes.js";
import type { WireSettings } from "../wire/settings.js";
import { type Endpoint, isDisabled, type LoadedRoute } from "./loaded-route.js";
import type { PoliciesFor, RequiredPoliciesFor } from "./policies.js";
import type { Authentication, ViewRequest } from "./request.js";
import type { AppSettings } from "./settings.js";
import type { ViewSteps } from "./view-steps.js";

const NO_VALUES: Readonly<Record<string, never>> = Object.freeze(Object.create(null) as {});
const NO_ITEMS: readonly never[] = Object.freeze([]);

/** What the test client changes about one request. */
export interface TestOverrides {
  /** Stands in for every authenticator. Without scopes of its own, it has all that are asked for. */
  readonly actor: Authentication | undefined;
  readonly validateReplies: boolean;
  /** Takes unexpected errors in the logger's place. */
  readonly errors: unknown[];
  /** The body that the handler returned, before it was written. */
  returned?: unknown;
  /** Whether the reply was made from an error. */
  hasThrown?: boolean;
}

/** The one implementation of `ViewRequest`, with all that the steps of one request share. */
export class Exchange implements ViewRequest {
  readonly method: string;
  readonly path: string;
  params: ViewRequest["params"] = NO_VALUES;
  query: ViewRequest["query"] = NO_VALUES;
  headers: ViewRequest["headers"] = NO_VALUES;
  cookies: ViewRequest["cookies"] = NO_VALUES;
  body: unknown;
  mediaType: string | undefined;
  user: unknown;
  scopes: readonly string[] = NO_ITEMS;
  auth: ViewRequest["auth"] = NO_VALUES;
  version: string | undefined;
  replyType: string | undefined;
  /** Whether only the host will see the reply, so that its JSON may stay bytes in a buffer that replies share. */
  sharesBytes: boolean = false;
  operation: Operation | undefined;
  error: unknown;

  readonly app: AppSettings;
  readonly incoming: Incoming;
  readonly overrides: TestOverrides | undefined;
  readonly queryText: string;
  /** Still percent-encoded, in the order of the route's template. */
  readonly rawValues: string[] = [];
  /** All routes of the path, and the one that serves the method. */
  routes: readonly LoadedRoute[] = NO_ITEMS;
  chosen: LoadedRoute | undefined;
  endpoint: Endpoint | undefined;
  view: ViewSteps | undefined;
  /** The view's `operationPolicies` for this operation. */
  policies: PoliciesFor | undefined;
  /** What `requirePolicies` has added for this operation. */
  required: RequiredPoliciesFor | undefined;
  wire: WireSettings;
  /** Made by authentication where scopes are missing, and thrown by the permission step. */
  scopeRefusal: Error | undefined;
  /** The message of the part of a combined permission that has just refused. */
  denial: string | undefined;
  /** One for each time that the object permissions were asked. */
  objectChecks: (PromiseLike<void> & { isAwaited?: boolean })[] | undefined;
  /** Gives the 304 or throws the 412 that waits for the handler to show that this client may see the object. */
  heldAnswer: (() => Reply) | undefined;
  /** Set by middleware. Wraps what follows the checks of a request: its object, preconditions and handler. */
  around: ((work: () => Awaitable<RenderedReply>) => Awaitable<RenderedReply>) | undefined;
  /** The request headers that the reply depends on. */
  varies: string[] | undefined;
  /** ETag and Last-Modified, for a successful read. */
  validators: Record<string, string> | undefined;
  /** What the steps add to any reply of the view, such as RateLimit. The reply's own headers win. */
  replyHeaders: Record<string, string> | undefined;
  /** Whether the request has got past its object and its preconditions, to its handler. */
  isHandled = false;
  /** Whether the reply is complete or given up. Until then `defer` keeps its work here. */
  isOver = false;
  cleanUps: (() => unknown)[] | undefined;
  /** What `waitUntil` was given. None of it rejects. */
  lateWork: Promise<unknown>[] | undefined;

  #state: Record<string, unknown> | undefined;
  #url: URL | undefined;
  #aborter: AbortController | undefined;

  constructor(app: AppSettings, incoming: Incoming, overrides: TestOverrides | undefined) {
    const { target } = incoming;
    const mark = target.indexOf("?");
    this.method = incoming.method;
    this.path = mark < 0 ? target : target.slice(0, mark);
    this.queryText = mark < 0 ? "" : target.slice(mark + 1);
    this.app = app;
    this.incoming = incoming;
    this.overrides = overrides;
    this.wire = app.wire;
  }

  get url(): URL {
    const { incoming } = this;
    const origin = this.app.options.proxies?.origin(incoming) ?? incoming.origin();
    // Joined as text, since a target that starts with two slashes would otherwise name another host.
    return (this.#url ??= new URL(origin + incoming.mountPath + incoming.target));
  }

  get header(): ViewRequest["header"] {
    return (name) => this.incoming.header(name.toLowerCase());
  }

  get bytes(): ViewRequest["bytes"] {
    const read = async (): Promise<Uint8Array> => this.incoming.bytes(this.wire.limits.bodyBytes);
    return () => {
      const bytes = read();
      // A client can make it fail before its caller comes to await it.
      ignoreFailure(bytes);
      return bytes;
    };
  }

  get pathValues(): ViewRequest["pathValues"] {
    const variables = [...(this.chosen?.template.matchAll(VARIABLE) ?? [])];
    return Object.fromEntries(variables.map(([, name], index) => [name!, unescapePercents(this.rawValues[index]!)!]));
  }

  get state(): Record<string, unknown> {
    return (this.#state ??= {});
  }

  get route(): string | undefined {
    return this.chosen?.path;
  }

  get allowedMethods(): readonly string[] {
    const methods = this.routes.flatMap((route) => {
      // `createView` is asked only for the view that answers, and only once the app's middleware has let it.
      const view = (route === this.chosen && this.view) || (this.app.options.createView ? {} : route.newView());
      return route.allowedMethods.filter((method) => !isDisabled(view, route, method));
    });
    return [...new Set(methods)].sort((a, b) => Number(a === "OPTIONS") - Number(b === "OPTIONS"));
  }

  get signal(): AbortSignal {
    if (!this.#aborter) {
      const aborter = (this.#aborter = new AbortController());
      const client = this.incoming.signal();
      if (client.aborted) aborter.abort(client.reason);
      else client.addEventListener("abort", () => aborter.abort(client.reason));
    }
    return this.#aborter.signal;
  }

  /** Aborts `signal`, without the host taking the client for gone. */
  abort(reason?: unknown): void {
    if (!this.signal.aborted) this.#aborter!.abort(reason);
  }

  get waitUntil(): ViewRequest["waitUntil"] {
    return (work) => {
      const settled = Promise.resolve(work).catch((error: unknown) => this.report(error));
      (this.lateWork ??= []).push(settled);
      this.incoming.waitUntil?.(settled);
    };
  }

  get address(): string | undefined {
    const address = this.app.options.proxies?.address(this.incoming) ?? this.incoming.address();
    // A socket that takes both families gives IPv4 addresses in IPv6 form.
    return address?.replace(/^::ffff:(?=\d+\.)/i, "");
  }

  get mountPath(): string {
    return this.incoming.mountPath;
  }

  get basePath(): string {
    return this.app.basePath;
  }

  get raw(): unknown {
    return this.incoming.raw;
  }

  get env(): unknown {
    return this.incoming.env;
  }

  get ctx(): unknown {
    return this.incoming.ctx;
  }

  /** The headers that the steps supply for a reply of this status, so that its handler need not. */
  headersFor(status: number): Record<string, string> | undefined {
    const { validators, replyHeaders } = this;
    return validators && (status < 300 || status === 304) ? { ...replyHeaders, ...validators } : replyHeaders;
  }

  /** Adds to `around`, inside what is there. */
  wrap(inner: NonNullable<Exchange["around"]>): void {
    const outer = this.around;
    this.around = outer ? (work) => outer(() => inner(work)) : inner;
  }

  /** Logs an unexpected error. Never throws. */
  report(error: unknown): void {
    if (this.overrides) this.overrides.errors.push(error);
    // pino and bunyan serialise the key `err`.
    else this.#log("error", "The request failed", { err: error });
  }

  /** Logs a mistake in the app's code, once. */
  warn(message: string): void {
    const { warnings } = this.app;
    if (!warnings.has(message)) this.#log("warn", message);
    warnings.add(message);
  }

  /** The client must get its reply even if the logger is broken. */
  #log(level: "error" | "warn", message: string, details?: object): void {
    const given = this.app.options.logger as Partial<Console> | undefined;
    const logger = given?.[level] ? given : console;
    ignoreFailure(new Promise((resolve) => resolve(logger[level]!({ ...details, ...this.toJSON() }, message))));
  }

  /** A request that is logged whole shows no credentials, services or sockets. */
  toJSON(): object {
    return { method: this.method, path: this.path, route: this.route, operationId: this.operation?.id };
  }
}

/** Steps are typed with what users see of a request, and work on the whole of it. */
export function exchangeOf<Types>(request: ViewRequest<Types>): Exchange {
  return request as unknown as Exchange;
}
