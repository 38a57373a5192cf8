/** Sets a property whose name comes from outside. Plain assignment to `__proto__` would replace the prototype. */
export function setOwn<T>(target: Record<string, T>, name: string, value: T): void {
  if (name !== "__proto__") target[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}

/** Gets a property whose name comes from outside, and never an inherited one such as `constructor`. */
export function getOwn<T>(source: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return source && Object.hasOwn(source, name) ? source[name] : undefined;
}
