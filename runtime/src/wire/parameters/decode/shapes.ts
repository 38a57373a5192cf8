import type { Shape } from "../../operation.js";

export type ResolvedShape = Exclude<Shape, () => Shape>;
export type ListShape = Extract<Shape, { items: Shape }>;
export type ObjectShape = Extract<Shape, { properties: unknown }>;
export type UnionShape = Extract<Shape, { anyOf: unknown }>;

const resolved = new WeakMap<() => Shape, ResolvedShape>();

/** Always the same object for one function, so that a shape can be a key. */
export function resolve(shape: Shape): ResolvedShape {
  if (typeof shape !== "function") return shape;
  if (!resolved.has(shape)) resolved.set(shape, resolve(shape()));
  return resolved.get(shape)!;
}

/** Every reading of a shape, with unions flattened. */
export function readingsOf(shape: Shape): Exclude<ResolvedShape, UnionShape>[] {
  const own = resolve(shape);
  return typeof own === "object" && "anyOf" in own ? own.anyOf.flatMap((option) => readingsOf(option.shape)) : [own];
}

export function isList(shape: ResolvedShape): shape is ListShape {
  return typeof shape === "object" && "items" in shape;
}

export function objectsOf(shape: Shape): ObjectShape[] {
  return readingsOf(shape).filter((reading) => typeof reading === "object" && "properties" in reading);
}

export function propertyNames(shape: Shape): string[] {
  return objectsOf(shape).flatMap((object) => Object.keys(object.properties));
}

/** Whether an object takes names beside its properties. One with no properties at all is free-form. */
export function isOpen(object: ObjectShape): boolean {
  return object.rest !== undefined || Object.keys(object.properties).length === 0;
}

/** Whether a value may be a list or an object. */
export function isComposite(shape: Shape): boolean {
  return readingsOf(shape).some((reading) => typeof reading === "object" || reading === "any");
}

/** Whether a value may hold any character, and so a comma. */
export function isText(shape: Shape): boolean {
  return readingsOf(shape).some((reading) => typeof reading === "object" || reading === "any" || reading === "string");
}
