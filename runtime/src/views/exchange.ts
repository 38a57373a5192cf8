import type { AppSettings } from "../app/settings.js";
import type { Incoming } from "../http/incoming.js";
import type { Operation } from "../wire/operation.js";
import type { Endpoint, Route } from "../routing/route.js";
import { isDisabled } from "../routing/route.js";
import { decode, VARIABLE } from "../routing/segment.js";
import type { Authentication } from "../policies/security/authenticate.js";
import type { WireSettings } from "../wire/settings.js";
import type { Policies } from "./policies.js";
import type { ViewRequest } from "./request.js";
import type { View } from "./view.js";

const NO_VALUES: Readonly<Record<string, never>> = Object.freeze(Object.create(null) as {});
const NO_ITEMS: readonly never[] = Object.freeze([]);

/** What the test client changes about one request. */
export interface Trial {
  /** Stands in for every authenticator. Without scopes of its own, it has all that are asked for. */
  readonly actor: Authentication | undefined;
  readonly validateReplies: boolean;
  /** Takes unexpected errors in the logger's place. */
  readonly errors: unknown[];
  /** The body that the handler returned, before it was written. */
  returned?: unknown;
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
  operation: Operation | undefined;
  error: unknown;

  readonly app: AppSettings;
  readonly incoming: Incoming;
  readonly trial: Trial | undefined;
  readonly queryText: string;
  /** Still percent-encoded, in the order of the route's template. */
  readonly rawValues: string[] = [];
  /** All routes of the path, and the one that serves the method. */
  routes: readonly Route[] = NO_ITEMS;
  chosen: Route | undefined;
  endpoint: Endpoint | undefined;
  view: View | undefined;
  /** The view's `operationPolicies` for this operation. */
  policies: Policies | undefined;
  wire: WireSettings;
  /** Made by authentication where scopes are missing, and thrown by the permission step. */
  scopeRefusal: Error | undefined;
  /** The message of the part of a combined permission that has just refused. */
  denial: string | undefined;
  /** The request headers that the reply depends on. */
  varies: string[] | undefined;
  /** ETag and Last-Modified, for a successful read. */
  validators: Record<string, string> | undefined;
  /** Whether the reply is complete or given up. Until then `defer` keeps its work here. */
  isOver = false;
  cleanUps: (() => unknown)[] | undefined;

  #state: Record<string, unknown> | undefined;
  #url: URL | undefined;

  constructor(app: AppSettings, incoming: Incoming, trial: Trial | undefined) {
    const { target } = incoming;
    const mark = target.indexOf("?");
    this.method = incoming.method;
    this.path = mark < 0 ? target : target.slice(0, mark);
    this.queryText = mark < 0 ? "" : target.slice(mark + 1);
    this.app = app;
    this.incoming = incoming;
    this.trial = trial;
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
    return async () => this.incoming.bytes(this.wire.limits.bodyBytes);
  }

  get pathValues(): ViewRequest["pathValues"] {
    const variables = [...(this.chosen?.template.matchAll(VARIABLE) ?? [])];
    return Object.fromEntries(variables.map(([, name], index) => [name!, decode(this.rawValues[index]!)!]));
  }

  get state(): Record<string, unknown> {
    return (this.#state ??= {});
  }

  get route(): string | undefined {
    return this.chosen?.path;
  }

  get allowedMethods(): readonly string[] {
    const methods = this.routes.flatMap((route) => {
      const view = (route === this.chosen && this.view) || route.newView();
      return route.allowedMethods.filter((method) => !isDisabled(view, route, method));
    });
    return [...new Set(methods)].sort((a, b) => Number(a === "OPTIONS") - Number(b === "OPTIONS"));
  }

  get signal(): AbortSignal {
    return this.incoming.signal();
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

  /** A request that is logged whole shows no credentials, services or sockets. */
  toJSON(): object {
    return { method: this.method, path: this.path, route: this.route, operationId: this.operation?.id };
  }
}

/** Steps are typed with what users see of a request, and work on the whole of it. */
export function exchangeOf<Types>(request: ViewRequest<Types>): Exchange {
  return request as unknown as Exchange;
}
