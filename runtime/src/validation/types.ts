/** One way in which a value breaks its schema. */
export interface Fault {
  /** The JSON Pointer of the faulty, missing or extra value. */
  pointer: string;
  /** Never repeats the value. */
  message: string;
}

export const TOO_LARGE = "is too large to be read exactly";

/** Undefined for a valid value, which so allocates nothing. */
export type Faults = Fault[] | undefined;

/** Tells whether a string or a number has a format. A method, so that a check may name the one type that it is for. */
export type FormatCheck = { check(value: string | number): boolean }["check"];

export interface ValidationContext {
  /** A request need not have its `readOnly` properties, nor a reply its `writeOnly` ones. */
  readonly direction: "request" | "reply";
  /** The user's own formats. */
  readonly formats: ReadonlyMap<string, FormatCheck> | undefined;
  /** Once this many faults are found, the rest need not be looked for. */
  readonly maxFaults: number;
  /** @internal Is told the keys on the way to each undeclared property, with none for an item. */
  readonly onUndeclared?: ((path: readonly (string | undefined)[]) => void) | undefined;
  /** @internal Is told each undeclared property that an operation meets. */
  readonly reportUndeclared?:
    ((operationId: string, part: string, path: readonly (string | undefined)[]) => void) | undefined;
  /** @internal Whether an undeclared key of an object in the query is a fault. */
  readonly refusesUnknownQuery?: boolean | undefined;
}

/** The check of one schema. It never changes the value. */
export type Validator = (value: unknown, context: ValidationContext) => Faults;

/** Makes a valid request value what the view gets: drops `readOnly`, makes bigints, fills defaults. */
export type Receiver = (value: unknown, fillDefaults: boolean, context: ValidationContext) => unknown;

/** Makes a reply value what is sent: without `writeOnly`. Copies what it changes, and copes with an invalid value. */
export type Sender = (value: unknown, context?: ValidationContext) => unknown;
