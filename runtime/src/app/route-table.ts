import type { AppSettings } from "../exchange/settings.js";
import { VARIABLE } from "../http/path-template.js";
import { Router } from "../routing/router.js";
import { refuseUnknown } from "../views/check-fields.js";
import { handWrittenOperations } from "../views/hand-written.js";
import type { ViewClass } from "../views/view-class.js";
import type { Operation } from "../wire/operation.js";
import type { ReadParameters } from "../wire/parameters/read/request.js";
import { readNone, readVariables } from "../wire/parameters/read/undeclared.js";
import type { Api, RouteEntry } from "./api.js";
import type { AnyOptions } from "./options.js";
import { Route } from "./route.js";

/** Throws for whatever is wrong with the registered views that can be known without loading one. */
export function buildRouter(api: Api, app: AppSettings, options: AnyOptions): Router<Route> {
  const { views = {}, extraViews = {}, services } = options;
  const router = new Router<Route>();
  const strays = Object.keys(views).filter((path) => !Object.hasOwn(api.routes, path));
  refuseUnknown(strays, Object.keys(api.routes), "`views`, which is for the description's paths (see `extraViews`),");

  for (const [path, entry] of Object.entries(api.routes)) {
    if (views[path]) demandAuthenticators(app, path, entry.schemes ?? []);
    const route = new Route({
      path,
      prefix: app.basePath,
      view: views[path] ?? entry.load,
      services,
      isDescribed: true,
      operationsOf: (viewClass) => describedOperations(path, entry, viewClass),
      readerFor: (operation) => describedReader(app, operation),
    });
    router.add(route.template, route);
  }

  // A path with no route still matches, which keeps another path's variable from taking it.
  for (const [path, methods] of Object.entries(api.excluded ?? {}))
    for (const route of router.add(app.basePath + path)) route.excludedMethods = methods;

  for (const [path, view] of Object.entries(extraViews)) {
    if (!/^\/[^?#]*$/.test(path))
      throw new TypeError(`The extra view's path "${path}" must start with a slash, and have no ? or #.`);
    const operationsOf = (viewClass: ViewClass): Operation[] => {
      demandAuthenticators(app, path, viewClass.securityRequirements?.flatMap(Object.keys) ?? []);
      return handWrittenOperations(
        path,
        viewClass,
        options.createView ? (viewClass.prototype as object) : new viewClass(),
      );
    };
    const route = new Route({
      path,
      prefix: "",
      view,
      services,
      isDescribed: false,
      operationsOf,
      readerFor: () => readVariables,
    });
    const [first] = router.add(path, route);
    if (first !== route) throw new TypeError(`The extra view at ${path} would hide the one at ${first!.template}.`);
  }
  return router;
}

function demandAuthenticators(app: AppSettings, path: string, schemes: readonly string[]): void {
  const missing = schemes.find((name) => !app.authenticators.has(name));
  if (missing === undefined) return;
  throw new TypeError(
    `The view for ${path} needs the security scheme "${missing}", which has no authenticator. ` +
      `Give createApp one: security: { ${JSON.stringify(missing)}: ({ credential }) => ... }.`,
  );
}

function describedReader({ parameterSupport, basePath }: AppSettings, operation: Operation): ReadParameters {
  if (parameterSupport) return parameterSupport.readerFor(operation, basePath.match(VARIABLE)?.length ?? 0);
  if (operation.parameters?.length) throw new TypeError(`${operation.id} needs \`parameterSupport\` in index.ts.`);
  return readNone;
}

function describedOperations(path: string, { methods }: RouteEntry, viewClass: ViewClass): Operation[] {
  const { operations = {} } = viewClass;
  return Object.values(methods).map((id) => {
    if (Object.hasOwn(operations, id)) return operations[id]!;
    throw new TypeError(
      `${viewClass.name} is registered for ${path}, but does not extend that path's generated class.`,
    );
  });
}
