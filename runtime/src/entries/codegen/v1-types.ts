/** Any value but `undefined`. In an intersection it makes a property required and leaves its type as it is. */
export type Defined = NonNullable<unknown> | null;

/** `T` without the properties `Names`. Unlike `Omit`, it keeps unions apart, and named properties beside an index. */
export type Without<T, Names extends string> = {
  [Name in keyof T as Name extends Names ? never : Name]: T[Name];
};

/**
 * A free-form object in a reply, which any object type fits. An interface does not fit an index signature of `unknown`.
 * In a request the values are `unknown`.
 */
// oxlint-disable-next-line typescript/no-explicit-any
export type AnyObject = { [key: string]: any };
