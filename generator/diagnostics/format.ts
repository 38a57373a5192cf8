import type { Diagnostic } from "./diagnostic.js";
import { printable } from "./printable.js";

export interface FormatOptions {
  color?: boolean | undefined;
  /** Show every warning in full, not only the first of each kind. */
  all?: boolean | undefined;
}

const COLORS = { error: "1;31", warning: "1;33", place: "1", quiet: "2", hint: "36" };
const LISTED_AFTER_FIRST = 3;

type Paint = (color: keyof typeof COLORS, text: string) => string;

/** Text for a terminal, with no line break at its end: warnings grouped by kind, then every error. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[], options: FormatOptions = {}): string {
  const paint: Paint = (color, text) => (options.color ? `\u001B[${COLORS[color]}m${text}\u001B[0m` : text);
  const warnings = new Map<string, Diagnostic[]>();
  const errors: string[] = [];
  for (const diagnostic of diagnostics) {
    if (diagnostic.severity === "error") errors.push(inFull(diagnostic, paint, options.all));
    else if (warnings.has(diagnostic.code)) warnings.get(diagnostic.code)!.push(diagnostic);
    else warnings.set(diagnostic.code, [diagnostic]);
  }
  const groups = [...warnings.values()].flatMap((group) =>
    options.all ? group.map((warning) => inFull(warning, paint, true)) : [asGroup(group, paint)],
  );
  return [...groups, ...errors].join("\n\n");
}

function asGroup([first, ...others]: Diagnostic[], paint: Paint): string {
  if (others.length === 0) return inFull(first!, paint);
  return [
    inFull(first!, paint),
    paint("quiet", `  ${others.length} more of this kind:`),
    // These are given once, so there is no later run in which to ask for the rest.
    ...listed(others, paint, first!.code === "rename-not-followed"),
  ].join("\n");
}

/** A line for each message, or for each place if `all`. */
function listed(entries: NonNullable<Diagnostic["related"]>, paint: Paint, all: boolean = false): string[] {
  const alike = new Map<unknown, { line: string; count: number }>();
  for (const entry of entries) {
    const key = all ? entry : entry.message;
    if (alike.has(key)) alike.get(key)!.count++;
    else alike.set(key, { line: `${placeOf(entry)}${printable(entry.message)}`, count: 1 });
  }
  const lines = [...alike.values()].map(({ line, count }) => (count > 1 ? `${line} (${count} times)` : line));
  const shown = all || lines.length <= LISTED_AFTER_FIRST ? lines : [...lines.slice(0, LISTED_AFTER_FIRST), "..."];
  return shown.map((line) => paint("quiet", `    ${line}`));
}

function inFull(diagnostic: Diagnostic, paint: Paint, all: boolean = false): string {
  const { severity, code, message, pointer, hint, related } = diagnostic;
  const place = placeOf(diagnostic);
  const heading = `${paint(severity, `${severity}:`)} ${indented(message)} ${paint("quiet", `[${code}]`)}`;
  const lines = [(place && paint("place", place)) + heading, ...excerptOf(diagnostic, paint)];
  if (pointer) lines.push(paint("quiet", `  at ${printable(pointer)}`));
  if (related) lines.push(paint("quiet", "  see also:"), ...listed(related, paint, all));
  if (hint) lines.push(`  ${paint("hint", "hint:")} ${indented(hint)}`);
  return lines.join("\n");
}

function placeOf({ file, line, column }: Partial<Diagnostic>): string {
  if (file === undefined) return "";
  return `${[printable(file), line, column].filter((part) => part !== undefined).join(":")}: `;
}

function excerptOf({ severity, line, column, excerpt, excerptStart = 1 }: Diagnostic, paint: Paint): string[] {
  if (excerpt === undefined || line === undefined) return [];
  const shown = (text: string): string => printable(text.replaceAll("\t", " "));
  const lines = [`${paint("quiet", `  ${line} |`)} ${shown(excerpt)}`];
  if (column !== undefined) {
    const width = shown(excerpt.slice(0, column - excerptStart)).length;
    lines.push(
      `${paint("quiet", `  ${" ".repeat(String(line).length)} |`)} ${" ".repeat(width)}${paint(severity, "^")}`,
    );
  }
  return lines;
}

/** The bar keeps a later line from being read as a CI runner's command. */
function indented(text: string): string {
  return text.split("\n").map(printable).join("\n  | ");
}
