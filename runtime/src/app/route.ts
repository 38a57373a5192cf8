import type { Endpoint, LoadedRoute } from "../exchange/loaded-route.js";
import type { ViewRequest } from "../exchange/request.js";
import type { ViewFactory, ViewSteps } from "../exchange/view-steps.js";
import { andThen, type Awaitable } from "../http/awaitable.js";
import { Negotiator } from "../policies/negotiation.js";
import { checkViewFields } from "../views/check-fields.js";
import { bindServices, classOf, isViewClass, type ViewClass } from "../views/view-class.js";
import type { Operation } from "../wire/operation.js";
import type { ReadParameters } from "../wire/parameters/read/request.js";

export interface RouteSource {
  /** As the description or `extraViews` has it. */
  path: string;
  /** The base path, which may have variables of its own. */
  prefix: string;
  /** A view class, or a function that loads one. */
  view: unknown;
  services: unknown;
  /** Whether the description declares its replies. */
  isDescribed: boolean;
  /** Finds the operations that the class serves on this path, and throws if it is not the class for it. */
  operationsOf(viewClass: ViewClass): readonly Operation[];
  readerFor(operation: Operation): ReadParameters;
}

/** One path and its view, which is loaded when the path is first asked for. */
export class Route implements LoadedRoute {
  readonly path: string;
  readonly template: string;
  readonly isDescribed: boolean;
  /** Filled by `load`, as is `allowedMethods`. */
  readonly endpoints: Map<string, Endpoint> = new Map();
  allowedMethods: readonly string[] = [];
  /** Those that a filter left to another server. */
  excludedMethods?: readonly string[];
  viewName: string;

  readonly #source: RouteSource;
  #class: ViewClass | undefined;
  #loading: Promise<void> | undefined;
  #isChecked = false;

  constructor(source: RouteSource) {
    this.#source = source;
    this.path = this.viewName = source.path;
    this.template = source.prefix + source.path.replace(/[?#].*/s, "");
    this.isDescribed = source.isDescribed;
    if (isViewClass(source.view)) this.#adopt(source.view);
    else if (typeof source.view !== "function") {
      throw new TypeError(
        `The view for ${source.path} must be a class that extends View, or a function that loads one.`,
      );
    }
  }

  /** A load that fails is tried again by the next request. */
  load(): Promise<void> | undefined {
    if (this.#class) return undefined;
    return (this.#loading ??= Promise.resolve()
      .then(this.#source.view as () => unknown)
      .then((loaded) => this.#adopt(classOf(loaded, this.path)))
      .finally(() => (this.#loading = undefined)));
  }

  newView(): ViewSteps {
    return this.#check(new this.#class!());
  }

  /** A container may know a class by its identity, so it gets the registered one and not the subclass with `services`. */
  obtainView(createView: ViewFactory, request: ViewRequest): Awaitable<ViewSteps> {
    const viewClass = Object.getPrototypeOf(this.#class) as ViewClass;
    const { services } = this.#source;
    // On the prototype for field initialisers, and on the view because two apps may share a class.
    const provide = (target: object): unknown => services === undefined || Object.assign(target, { services });
    provide(viewClass.prototype as object);
    return andThen(createView(viewClass, request), (view) => {
      if (!view?.dispatch || view.request)
        throw new TypeError(`createView must give a new ${viewClass.name} each time.`);
      provide(view);
      return this.#check(view);
    });
  }

  #check(view: ViewSteps): ViewSteps {
    if (!this.#isChecked) {
      const own = [...this.endpoints.values()].map(({ operation }) => operation);
      checkViewFields(view, this.isDescribed ? Object.values(this.#class!.operations!) : own);
      this.#isChecked = true;
    }
    return view;
  }

  #adopt(viewClass: ViewClass): void {
    const bound = bindServices(viewClass, this.#source.services);
    for (const operation of this.#source.operationsOf(bound)) {
      const readParameters = this.#source.readerFor(operation);
      this.endpoints.set(operation.method, { operation, readParameters, negotiator: new Negotiator(operation) });
    }
    const get = this.endpoints.get("GET");
    const implied = [...this.endpoints.keys()].flatMap((method) => (method === "GET" ? [method, "HEAD"] : method));
    if (get && !this.endpoints.has("HEAD")) this.endpoints.set("HEAD", get);

    const listed = viewClass.allowedMethods;
    const own = Array.isArray(listed) ? listed : (listed as Record<string, string[]> | undefined)?.[this.path];
    this.allowedMethods = own ?? [...new Set([...implied, "OPTIONS"])];
    for (const method of this.endpoints.keys())
      if (!this.allowedMethods.includes(method)) this.endpoints.delete(method);
    this.viewName = viewClass.tag ?? this.path;
    this.#class = bound;
  }
}
