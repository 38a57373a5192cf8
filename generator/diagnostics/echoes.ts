import type { Diagnostic, Finding } from "./diagnostic.js";

type Caused = Diagnostic & Pick<Finding, "cause">;

/** In order of place, with one diagnostic for each cause. A warning gives way to an error at the same place. */
export function mergeEchoes(found: readonly Caused[]): Diagnostic[] {
  const errors = found.filter(({ severity }) => severity === "error");
  const failed = new Set(errors.map(placeOf));
  const warnings = found.filter(
    (each) => each.severity === "warning" && (each.line === undefined || !failed.has(placeOf(each))),
  );
  const seen = new Set<string>();
  const byCause = new Map<string, Diagnostic>();
  for (const { cause, ...diagnostic } of [...errors.sort(byPlace), ...warnings.sort(byPlace)]) {
    const identity = `${placeOf(diagnostic)}:${diagnostic.severity}:${diagnostic.message}`;
    if (seen.has(identity)) continue;
    seen.add(identity);
    const key = cause === undefined ? identity : `${diagnostic.code} ${cause}`;
    const first = byCause.get(key);
    const { message, file, line, column, pointer } = diagnostic;
    if (first) (first.related ??= []).push({ message, file, line, column, pointer });
    else byCause.set(key, { ...diagnostic, ...(diagnostic.related && { related: [...diagnostic.related] }) });
  }
  return [...byCause.values()].sort(byPlace);
}

function placeOf({ file, line, column, pointer }: Diagnostic): string {
  return `${file}:${line}:${column}:${pointer}`;
}

function byPlace(a: Diagnostic, b: Diagnostic): number {
  const [first, second] = [a.file ?? "", b.file ?? ""];
  if (first !== second) return first < second ? -1 : 1;
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}
