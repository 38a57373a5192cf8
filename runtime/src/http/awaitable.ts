/** A value, or a promise of it. A request whose steps all give values never waits on a promise. */
export type Awaitable<T> = T | Promise<T>;

/** By shape, as a promise from a library or another realm is no `instanceof Promise`. */
export function isPromise<T>(value: Awaitable<T>): value is Promise<T> {
  return typeof (value as Promise<T> | undefined)?.then === "function";
}

/** Goes on at once with a value, and later with a promise. */
export function andThen<T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  return isPromise(value) ? value.then(next) : next(value);
}
