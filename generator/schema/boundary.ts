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
  /** With `omit`, a reply's optional property that cannot be null is left out where a view gives null. By default `keep`. */
  nulls?: "keep" | "omit" | undefined;
  /** Types of your own, by format. */
  codecs?: Readonly<Record<string, CodecOption>> | undefined;
}

export interface Boundary {
  /** Whose code is written: by default a server's, which decodes requests and encodes replies. */
  side?: "server" | "client";
  undeclared?: Undeclared;
  nulls?: "keep" | "omit";
  /** The definitions that replies and webhooks lead to; without the list, all of them. */
  replied?: ReadonlySet<string>;
  /** The definitions that requests lead to. It is there only under `legacyExports: false`. */
  requested?: ReadonlySet<string> | undefined;
  /** By format. */
  codecs?: ReadonlyMap<string, Codec>;
}

export function boundaryOf({ undeclared = "keep", dates, nulls = "keep", codecs = {} }: BoundaryOptions): Boundary {
  const builtIn: [string, Codec][] = dates === "date" ? [["date-time", "Date"]] : [];
  return { undeclared, nulls, codecs: new Map([...builtIn, ...Object.entries(codecs)]) };
}
