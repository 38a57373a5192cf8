/** Any value but `undefined`. In an intersection it makes a property required and leaves its type as it is. */
export type Defined = NonNullable<unknown> | null;

/** `T` without the properties `Names`. Unlike `Omit`, it keeps unions apart, and named properties beside an index. */
export type Without<T, Names extends string> = {
  [Name in keyof T as Name extends Names ? never : Name]: T[Name];
};
