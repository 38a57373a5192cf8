/** A fault in a file's text. */
export interface SyntaxFault {
  code: string;
  message: string;
  hint?: string | undefined;
  offset: number;
  pointer?: string;
}

export interface Offsets {
  /** Where the key or item at `path` is written, or else the nearest one above it. */
  offsetOf(path: readonly string[]): number;
}

export interface Parsed {
  root: unknown;
  /** In bytes, with aliases expanded. */
  size: number;
  warnings: SyntaxFault[];
  offsets: Offsets;
  /** Whether text may stand without quotes. */
  isYaml: boolean;
}

export interface Limits {
  bytes: number;
  depth: number;
}

export function tooDeep(limits: Limits, offset: number): SyntaxFault {
  const message = `The description is nested more than ${limits.depth} levels deep.`;
  return { code: "too-deep", message, hint: "If that is intended, raise the limit on depth.", offset };
}

export function tooLarge(limits: Limits): Omit<SyntaxFault, "offset"> {
  const size = limits.bytes >= 1e6 ? `${limits.bytes / 1e6} MB` : `${limits.bytes} bytes`;
  const message = `The description is larger than ${size}, counting all its files with their aliases expanded.`;
  return { code: "too-large", message, hint: "If that is intended, raise the limit on bytes." };
}
