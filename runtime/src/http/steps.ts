import { type Awaitable, isPromise } from "./awaitable.js";

/** Work that reads like an async function, yet stays synchronous for as long as nothing that it waits for is a promise. */
export type Steps<T> = Generator<Promise<unknown>, T, unknown>;

/** `yield* wait(value)` is the `await` of steps. */
export function* wait<T>(value: Awaitable<T>): Steps<T> {
  return isPromise(value) ? ((yield value) as T) : value;
}

export function run<T>(steps: Steps<T>): Awaitable<T> {
  const advance = (step: IteratorResult<Promise<unknown>, T>): Awaitable<T> =>
    step.done
      ? step.value
      : Promise.resolve(step.value).then(
          (value) => advance(steps.next(value)),
          (error: unknown) => advance(steps.throw(error)),
        );
  return advance(steps.next());
}
