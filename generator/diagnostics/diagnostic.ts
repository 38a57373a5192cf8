/** One warning or error about a description, a template or the configuration. */
export interface Diagnostic {
  severity: "error" | "warning";
  /** The kind of fault, in kebab-case. Warnings with one code are shown as a group. */
  code: string;
  message: string;
  hint?: string;
  /** Relative to the working folder, or a URL. */
  file?: string;
  /** Counted from 1, as is `column`. */
  line?: number;
  column?: number;
  /** The JSON Pointer of the value within `file`. */
  pointer?: string;
  /** The text of that line, or the part of a very long line around `column`. */
  excerpt?: string;
  /** The column at which `excerpt` starts, if that is not the first. */
  excerptStart?: number;
  /** The other side of a collision, or the other places that the same cause affects. */
  related?: Pick<Diagnostic, "message" | "file" | "line" | "column" | "pointer">[];
}

export interface Finding {
  code: string;
  message: string;
  hint?: string;
  /** Any object of the loaded description. */
  node: object;
  /** The keyword of `node` that is at fault. */
  key?: string;
  /** Another place that the message is about, with a few words on it. */
  related?: { message?: string; node: object; key?: string } | undefined;
  /** Findings with one code and one cause are shown as one, which lists the places of the others. */
  cause?: string;
}

/** Collects what each stage finds in the description. Files and lines are looked up only when asked for. */
export interface Reporter {
  warn(finding: Finding): void;
  error(finding: Finding): void;
  hasErrors(): boolean;
  diagnostics(): Diagnostic[];
}

/** Bad input or usage: the command line prints its diagnostics and exits with 2. Nothing has been written. */
export class ViewsmithError extends Error {
  override readonly name = "ViewsmithError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    const first = diagnostics.find(({ severity }) => severity === "error") ?? diagnostics[0];
    const place = [first?.file, first?.line, first?.column].filter((part) => part !== undefined).join(":");
    super(`${place && `${place}: `}${first?.message}`);
    this.diagnostics = diagnostics;
  }
}

/** An error with a single cause. */
export function failure(diagnostic: Omit<Diagnostic, "severity">): ViewsmithError {
  return new ViewsmithError([{ severity: "error", ...diagnostic }]);
}
