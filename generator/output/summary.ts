import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { type ChangeKind, type PendingRename, type Plan, relativePath } from "./changes.js";

/** What `generate` did, or what it would do. Files are relative to the working folder, with forward slashes. */
export interface OutputSummary {
  /** Generated files that did not exist. */
  missing: string[];
  /** Generated files that were out of date. */
  stale: string[];
  /** Generated files that a person had changed. */
  edited: string[];
  /** Files that are no longer generated. They are deleted unless they were edited. */
  leftOver: string[];
  /** Shared files whose lines a merge had put in another order. They are not drift, and are sorted along with other changes. */
  unordered: string[];
  /** How many generated files were right already. */
  unchanged: number;
  /** Where the old content of each hand-edited file is saved. */
  copies: { file: string; copy: string }[];
  /** New files in the views folder. */
  startedFiles: string[];
  /** The operations that had no method, and the classes that get one. */
  addedMethods: { file: string; className: string; name: string; operationId: string; label: string }[];
  /** The paths that had no entry in the registry. */
  registeredPaths: string[];
  /** The paths that no class serves, and for which none can be started yet. */
  pathsWithoutClass: string[];
  /** The renames in the description that your code had not followed. */
  renames: PendingRename[];
  /** Your files that `fix` changed, and where the old content of each is saved. */
  fixedFiles: { file: string; copy: string }[];
  /** What generating cannot mend, such as a removed operation's code or a view that does not parse. */
  notices: Diagnostic[];
}

/** The manifest is listed only when it is all that changes. */
export function summarize(plan: Plan): OutputSummary {
  const shown = (file: string): string => relativePath(plan.cwd, file);
  const changes = plan.changes.length === 0 && plan.manifest.change ? [plan.manifest.change] : plan.changes;
  const files = (kind: ChangeKind): string[] =>
    changes.filter((change) => change.kind === kind).map(({ file }) => shown(file));
  return {
    missing: files("missing"),
    stale: files("stale"),
    edited: files("edited"),
    leftOver: files("left-over"),
    unordered: files("unordered"),
    unchanged: plan.unchanged,
    copies: changes.flatMap(({ kind, file, copy }) =>
      kind === "edited" && copy !== undefined ? [{ file: shown(file), copy: shown(copy) }] : [],
    ),
    startedFiles: plan.views.filter(({ before }) => before === undefined).map(({ file }) => shown(file)),
    addedMethods: plan.views.flatMap(({ file, methods }) =>
      methods.map(({ className, name, operationId, label }) => ({
        file: shown(file),
        className,
        name,
        operationId,
        label,
      })),
    ),
    registeredPaths: plan.views.flatMap(({ paths }) => paths),
    pathsWithoutClass: plan.pathsWithoutClass,
    renames: plan.renames,
    fixedFiles: plan.views.flatMap(({ file, copy }) =>
      copy === undefined ? [] : { file: shown(file), copy: shown(copy) },
    ),
    notices: plan.notices,
  };
}

/** One summary for two folders. */
export function together(first: OutputSummary, second: OutputSummary): OutputSummary {
  const entries = Object.entries(first).map(([key, value]: [string, number | unknown[]]) => {
    const other = second[key as keyof OutputSummary];
    return [key, typeof value === "number" ? value + (other as number) : value.concat(other)];
  });
  return Object.fromEntries(entries) as OutputSummary;
}
