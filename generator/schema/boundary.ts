/** The options that say what crosses between the wire and a view, and as what. */

/** A type of your own for a `format`. */
export interface CodecOption {
  /** What the module exports both as the type, and as a value that has `decode` and `encode`. */
  name: string;
  /** A package, or a path that starts with a dot. */
  from: string;
}

/** `Date` is the built-in one, for `date-time`. */
export type Codec = CodecOption | "Date";

export type Undeclared = "keep" | "drop" | "refuse";

export interface BoundaryOptions {
  /** What happens to a request's properties that its schema does not declare. Only `keep`, the default, sends a reply's. */
  undeclared?: Undeclared | undefined;
  /** The type of strings with `format: date-time`. By default `string`. */
  dates?: "string" | "date" | undefined;
  /** Types of your own, by format. */
  codecs?: Readonly<Record<string, CodecOption>> | undefined;
}

export interface Boundary {
  /** Whose code is written: by default a server's, which decodes requests and encodes replies. */
  side?: "server" | "client";
  undeclared?: Undeclared;
  /** The definitions that replies lead to. Only they export an encoder; without the list, all do. */
  replied?: ReadonlySet<string>;
  /** By format. */
  codecs?: ReadonlyMap<string, Codec>;
}

export function boundaryOf({ undeclared = "keep", dates, codecs = {} }: BoundaryOptions): Boundary {
  const builtIn: [string, Codec][] = dates === "date" ? [["date-time", "Date"]] : [];
  return { undeclared, codecs: new Map([...builtIn, ...Object.entries(codecs)]) };
}
