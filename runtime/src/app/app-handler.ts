import { Exchange, type TestOverrides } from "../exchange/exchange.js";
import { isDisabled } from "../exchange/loaded-route.js";
import { handOver } from "../exchange/ownership.js";
import { type Middleware, REQUIRED } from "../exchange/policies.js";
import type { AppSettings } from "../exchange/settings.js";
import type { ViewSteps } from "../exchange/view-steps.js";
import { andThen, andThenWith, type Awaitable } from "../http/awaitable.js";
import { BadRequest, NotFound } from "../http/errors.js";
import type { Handler } from "../http/handler.js";
import type { Incoming } from "../http/incoming.js";
import { RenderedReply, type Reply } from "../http/reply.js";
import { escapeUrl, toggleSlash } from "../routing/location.js";
import type { Router } from "../routing/router.js";
import { runLayers } from "../views/layers.js";
import { View } from "../views/view.js";
import { unescapePercents } from "../wire/parameters/syntax/escapes.js";
import type { WireSettings } from "../wire/settings.js";
import type { Route } from "./route.js";
import { mergeSettings } from "./merge-settings.js";

/** Takes a request from its host to its view. */
export class AppHandler implements Handler {
  readonly #app: AppSettings;
  readonly #router: Router<Route>;

  constructor(app: AppSettings, router: Router<Route>) {
    this.#app = app;
    this.#router = router;
  }

  get wire(): WireSettings {
    return this.#app.wire;
  }

  handle(incoming: Incoming, overrides?: TestOverrides): Awaitable<RenderedReply> {
    const request = new Exchange(this.#app, incoming, overrides);
    return andThenWith(request, this.#answer(request), handOver);
  }

  #answer(request: Exchange): Awaitable<RenderedReply> {
    if (unescapePercents(request.path) === undefined)
      return refuse(request, new BadRequest("The path's percent-encoding is broken."));
    const routes = this.#router.match(request.path, request.rawValues);
    if (!routes) return answerWith(request, () => this.#redirect(request));
    if (routes.length === 0) return refuse(request, new NotFound());

    const loading = routes.length === 1 ? routes[0]!.load() : loadAll(routes);
    if (!loading) return enter(request, routes);
    return loading.then(
      () => enter(request, routes),
      (error: unknown) => refuse(request, error),
    );
  }

  owns(target: string, method: string = ""): boolean {
    const path = target.split("?", 1)[0]!;
    const route = (this.#router.match(path, []) ?? this.#router.match(toggleSlash(path), []))?.[0];
    return route !== undefined && !route.excludedMethods?.includes(method);
  }

  report(error: unknown, incoming: Incoming): void {
    new Exchange(this.#app, incoming, undefined).report(error);
  }

  /** 308 keeps the method and the body. A location that starts with two slashes would name another host. */
  #redirect({ path, queryText, mountPath }: Exchange): Reply {
    const other = toggleSlash(path);
    const location = escapeUrl(mountPath + other + (queryText && `?${queryText}`));
    if (location.startsWith("//") || !this.#router.match(other, [])?.length) throw new NotFound();
    return new RenderedReply(308, { location });
  }
}

function loadAll(routes: readonly Route[]): Promise<unknown> | undefined {
  const pending = routes.map((route) => route.load()).filter(Boolean);
  return pending.length > 0 ? Promise.all(pending) : undefined;
}

/** For a request that reaches no view, and that the app's middleware still sees. */
function answerWith(request: Exchange, answer: () => Reply): Promise<RenderedReply> {
  return runLayers(request, request.app.options.middleware ?? [], answer);
}

function refuse(request: Exchange, error: unknown): Promise<RenderedReply> {
  return answerWith(request, () => {
    throw error;
  });
}

function enter(request: Exchange, routes: readonly Route[]): Awaitable<RenderedReply> {
  const route =
    routes.length === 1
      ? routes[0]!
      : request.app.parameterSupport!.chooseRoute(routes, request.method, request.queryText);
  const { middleware = [], createView } = request.app.options;
  request.routes = routes;
  request.chosen = route;
  request.endpoint = route.endpoints.get(request.method);
  request.operation = request.endpoint?.operation;
  if (createView) {
    return runLayers(request, middleware, () =>
      andThen(route.obtainView(createView, request), (view) => runView(attachView(request, view), [])),
    );
  }
  try {
    attachView(request, route.newView());
  } catch (error) {
    return refuse(request, error);
  }
  return runView(request, middleware);
}

function runView(request: Exchange, outer: readonly Middleware[]): Awaitable<RenderedReply> {
  const view = request.view!;
  const inner = request.policies?.middleware;
  const required = request.required?.middleware;
  // The built-in `dispatch` never fails, so it needs no guard. An override may throw, or give any kind of reply.
  if (!outer.length && !view.middleware && !inner && !required && view.dispatch === View.prototype.dispatch) {
    // `finalize` and middleware get JSON as text.
    request.sharesBytes = !!request.incoming.takesSharedBytes && view.finalize === View.prototype.finalize;
    return view.dispatch(request);
  }
  const layers = [...outer, ...(required ?? []), ...(view.middleware ?? []), ...(inner ?? [])];
  return runLayers(request, layers, () => view.dispatch(request));
}

function attachView(request: Exchange, view: ViewSteps): Exchange {
  const route = request.chosen!;
  if (isDisabled(view, route, request.method)) request.endpoint = request.operation = undefined;
  const handler = request.operation?.handler;
  const byHandler = view.operationPolicies;
  // A `head` method that no description declares is another way to GET's headers, so GET's guards hold for it.
  const isImplied = handler === "head" && !route.isDescribed;
  const policies =
    handler === undefined ? undefined : (byHandler?.[handler] ?? (isImplied ? byHandler?.["get"] : undefined));

  let wire = mergeSettings(request.wire, view);
  if (policies) wire = mergeSettings(wire, policies);
  if (request.overrides?.validateReplies)
    wire = { ...wire, replyValidation: { ...wire.requestValidation, direction: "reply" } };
  // A hand-written view declares no query, and reads what it likes.
  if (wire.refuseUnknownQuery && !route.isDescribed) wire = { ...wire, refuseUnknownQuery: false };

  (view as { request: unknown }).request = request;
  request.view = view;
  request.policies = policies;
  if (handler !== undefined) {
    const required = view[REQUIRED];
    request.required = required?.get(handler) ?? (isImplied ? required?.get("get") : undefined);
  }
  request.wire = wire;
  return request;
}
