import { posix } from "node:path";
import { type Code, code, LINE_WIDTH, list } from "../../code/code.js";
import { name, valueKey } from "../../code/escape.js";
import { isReserved } from "../../code/identifiers.js";
import { ModuleScope } from "../../code/module-scope.js";
import type { ApiModel, ViewModel } from "../../model/model.js";
import { emitOperation, type OperationCode, typeNamesOf } from "../operations/operation.js";
import type { SharedTypes } from "../operations/reply-types.js";
import { imported, type ModuleCode, moduleOf, type Wanted } from "./module.js";

/** A class of the user's own for every generated class to extend. */
export interface BaseClass {
  /** The name that it is exported by. */
  name: string;
  /** A package, or a path that starts with a dot. */
  from: string;
  /** Whether it takes `AppTypes` as a type argument. If not, it extends `View<AppTypes>` itself. */
  generic?: boolean | undefined;
}

export interface ViewCode extends ModuleCode {
  /** What the generated class extends. */
  parent: Code;
  /** In the order of the view's. */
  operations: OperationCode[];
  /** An object with each operation's constant under its id. */
  operationTable: Code;
}

const TABLE_ROOM = LINE_WIDTH - "  static readonly operations = ;".length;

/** The path of `baseClass` is relative to the output folder. */
export function emitView(
  view: ViewModel,
  { names, context }: ApiModel,
  sharedTypes: SharedTypes,
  baseClass: BaseClass | undefined,
): ViewCode {
  const typeNames = view.operations.flatMap((operation) => Object.values(typeNamesOf(operation)));
  const scope = new ModuleScope(names, [`${view.name.pascal}ViewBase`, "AppTypes", ...typeNames], context);

  // Templates of earlier releases use these by their bare names, so they come before anything that could take one.
  scope.offer("Awaitable", "OperationRequest", "TypedOperation");
  if (view.answersOptions) scope.offer("Reply", "ViewRequest");
  if (view.operations.some(({ hasUser }) => hasUser)) scope.offer("UserOf");
  for (const { replies } of view.operations) scope.offer(replies.length === 0 ? "Reply" : "WebResponse");

  const own: Wanted[] = [{ names: [imported("AppTypes", true)], from: "../index" }];
  const parent = baseClass
    ? scope.claim(baseClass.name === "default" ? "BaseView" : baseClass.name)
    : scope.runtime("View");
  if (baseClass) {
    const from = baseClass.from.startsWith(".") ? posix.join("..", baseClass.from) : baseClass.from;
    own.unshift({ names: [{ name: baseClass.name, localName: parent.toString(), isType: false }], from });
  }

  const constants = view.operations.map(({ name: { camel } }) =>
    scope.claim(isReserved(camel) ? `${camel}Operation` : camel).toString(),
  );
  const operations = view.operations.map((operation, index) =>
    emitOperation(operation, constants[index]!, sharedTypes, { scope, context }),
  );
  const entries = view.operations.map(({ id }, index) =>
    id === constants[index] ? name(id) : code`${valueKey(id)}: ${name(constants[index]!)}`,
  );
  return {
    parent: baseClass && !baseClass.generic ? parent : code`${parent}<AppTypes>`,
    operations,
    operationTable: list("{}", entries, TABLE_ROOM),
    ...moduleOf(scope, view.name.file, "../schemas", own),
  };
}
