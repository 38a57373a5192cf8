/** A value, or a promise of it. A request whose steps all give values never waits on a promise. */
export type Awaitable<T> = T | Promise<T>;

/** By shape, as a promise from a library or another realm is no `instanceof Promise`. */
export function isPromise<T>(value: Awaitable<T>): value is Promise<T> {
  return typeof (value as Promise<T> | undefined)?.then === "function";
}

/** Goes on at once with a value, and later with a promise. */
export function andThen<T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

/** As `andThen`, for the path that every request takes: `next` is given `context`, so the caller makes no closure. */
export function andThenWith<Context, T, U>(
  context: Context,
  value: Awaitable<T>,
  next: (context: Context, value: T) => Awaitable<U>,
): Awaitable<U> {
  return isPromise(value) ? Promise.resolve(value).then(next.bind(undefined, context)) : next(context, value);
}

/** `try` and `catch` for work that may throw, or give a promise that rejects. */
export function attempt<T>(work: () => Awaitable<T>, recover: (error: unknown) => Awaitable<T>): Awaitable<T> {
  let value: Awaitable<T>;
  try {
    value = work();
  } catch (error) {
    return recover(error);
  }
  return isPromise(value) ? Promise.resolve(value).catch(recover) : value;
}

/** A loop that waits for each item's work. It stops at the first result that `isFinal` accepts, and gives that. */
export function inTurn<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Awaitable<Result>,
  isFinal?: (result: Result) => boolean,
): Awaitable<Result | undefined> {
  for (let index = 0; index < items.length; index++) {
    const result = work(items[index]!);
    if (isPromise(result)) {
      return andThen(result, (settled) =>
        isFinal?.(settled) ? settled : inTurn(items.slice(index + 1), work, isFinal),
      );
    }
    if (isFinal?.(result)) return result;
  }
  return undefined;
}

/** For a value that cannot be waited for. Taken as it is, a promise would count as true, and its failure end the process. */
export function notPromise<T>(value: T, what: string): T {
  if (!isPromise(value)) return value;
  ignoreFailure(value);
  throw new TypeError(`${what} cannot be a promise. Is an \`await\` missing, or a function async?`);
}

/** For the result of a call, such as a logger's, whose failure there is no one left to tell of. */
export function ignoreFailure(result: unknown): void {
  Promise.resolve(result).catch(() => {});
}
