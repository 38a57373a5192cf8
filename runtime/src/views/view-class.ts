import type { ViewSteps } from "../exchange/view-steps.js";
import type { Operation, SecurityRequirement } from "../wire/operation.js";

/** A view class with the static members that generated and hand-written classes may have. */
export interface ViewClass {
  new (): ViewSteps;
  readonly tag?: string;
  readonly allowedMethods?: readonly string[] | Readonly<Record<string, readonly string[]>>;
  readonly operations?: Readonly<Record<string, Operation>>;
  readonly securityRequirements?: readonly SecurityRequirement[];
}

/** By shape, as the class may extend the `View` of another installed copy. */
export function isViewClass(value: unknown): value is ViewClass {
  return (
    typeof value === "function" && typeof (value.prototype as Partial<ViewSteps> | undefined)?.dispatch === "function"
  );
}

/** What a loader gave: the class, a module whose default export it is, or a module with just one view class. */
export function classOf(loaded: unknown, path: string): ViewClass {
  if (isViewClass(loaded)) return loaded;
  const exported = Object(loaded) as { default?: unknown };
  if (isViewClass(exported.default)) return exported.default;
  // Node gives a CommonJS module's exports as the default export.
  const classes = new Set(Object.values({ ...Object(exported.default), ...exported }).filter(isViewClass));
  if (classes.size === 1) return [...classes][0]!;
  throw new TypeError(
    `The loader for ${path} gave ${classes.size} view classes. Pick one: import(...).then((module) => module.TheView).`,
  );
}

/** Gives a subclass the name of its parent, for stack traces and messages. */
export function namedLike(parent: ViewClass, subclass: ViewClass): ViewClass {
  return Object.defineProperty(subclass, "name", { value: parent.name });
}

/** With `services` on a prototype, field initialisers can use them, and a request pays nothing for them. */
export function bindServices(parent: ViewClass, services: unknown): ViewClass {
  const bound = namedLike(parent, class extends parent {});
  Object.assign(bound.prototype as object, { services, constructor: parent });
  return bound;
}
