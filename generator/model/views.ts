import { posix } from "node:path";
import { code, LINE_WIDTH, list } from "../code/code.js";
import { name, valueKey } from "../code/escape.js";
import { type DefinitionNames, ModuleScope } from "../code/module-scope.js";
import type { Description } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import type { ViewContext } from "./model.js";
import { imported, importOf, moduleOf } from "./module.js";
import { buildOperation, claimConstant, hasUser, typeNamesOf } from "./operations.js";
import { routesOf } from "./routes.js";
import type { NamedView } from "./view-names.js";

/** A class of the user's own for every generated class to extend. */
export interface BaseClass {
  /** The name that it is exported by. */
  name: string;
  /** A package, or a path that starts with a dot. */
  from: string;
  /** Whether it takes `AppTypes` as a type argument. If not, it extends `View<AppTypes>` itself. */
  generic?: boolean | undefined;
}

export interface ViewInput {
  description: Description;
  names: ReadonlyMap<string, DefinitionNames>;
  context: SchemaContext;
  /** Its path is relative to the output folder. */
  baseClass: BaseClass | undefined;
}

const TABLE_ROOM = LINE_WIDTH - "  static readonly operations = ;".length;

export function buildView(view: NamedView, { description, names, context, baseClass }: ViewInput): ViewContext {
  const { pascal, file } = view.name;
  const baseName = `${pascal}ViewBase`;
  const typeNames = view.operations.flatMap((operation) => Object.values(typeNamesOf(operation)));
  const scope = new ModuleScope(names, [baseName, "AppTypes", ...typeNames]);
  const answersOptions = !view.operations.some(({ handler }) => handler === "options");

  // The templates use these by name, so they come before anything that could take one.
  for (const type of ["Awaitable", "OperationRequest", "TypedOperation"]) scope.runtimeType(type);
  if (answersOptions) for (const type of ["Reply", "ViewRequest"]) scope.runtimeType(type);
  if (view.operations.some(({ source }) => hasUser(source))) scope.runtimeType("UserOf");
  if (view.operations.some(({ source }) => source.responses.length === 0)) scope.runtimeType("Reply");

  const own = [importOf([imported("AppTypes", true)], "../index")];
  const parent = baseClass
    ? scope.claim(baseClass.name === "default" ? "BaseView" : baseClass.name)
    : scope.runtime("View");
  if (baseClass) {
    const from = baseClass.from.startsWith(".") ? posix.join("..", baseClass.from) : baseClass.from;
    own.unshift(importOf([{ name: baseClass.name, localName: parent.toString(), isType: false }], from));
  }

  const place = { scope, context };
  const constants = view.operations.map((operation) => claimConstant(operation, place));
  const operations = view.operations.map((operation, index) =>
    buildOperation(operation, constants[index]!, file, place),
  );
  const routes = routesOf(view, description);
  const item = view.tag === undefined ? view.items[0] : undefined;
  return {
    name: pascal,
    className: `${pascal}View`,
    baseName,
    parent: baseClass && !baseClass.generic ? parent : code`${parent}<AppTypes>`,
    path: routes[0]!.path,
    tag: view.tag ?? null,
    routes,
    allowedMethods: routes[0]!.allowedMethods,
    summary: item?.summary ?? null,
    description: item?.description ?? null,
    operations,
    operationTable: list(
      "{}",
      operations.map(({ id, constant }) => (id === constant ? name(id) : code`${valueKey(id)}: ${name(constant)}`)),
      TABLE_ROOM,
    ),
    answersOptions,
    extensions: Object.fromEntries(view.items.toReversed().flatMap(({ extensions }) => Object.entries(extensions))),
    ...moduleOf(scope, file, "../schemas", own),
  };
}
