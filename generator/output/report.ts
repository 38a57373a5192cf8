/** What `check` prints. */
import { printable } from "../diagnostics/printable.js";
import { workflowCommand } from "../report/workflow-command.js";
import { type Change, type Plan, relativePath } from "./changes.js";
import { driftOf, isMendable } from "./plan.js";
import { firstDifference, shortDiff } from "./short-diff.js";

export { type OutputSummary, summarize } from "./summary.js";

const MAX_LISTED = 20;
const MAX_DIFFS = 5;
/** GitHub shows ten errors and ten warnings for a step, and drops the rest. */
const MAX_ANNOTATIONS = 10;

const KINDS = [
  { kind: "edited", title: "Edited by hand", message: "This generated file was edited by hand." },
  { kind: "stale", title: "Stale", message: "This generated file is out of date." },
  { kind: "missing", title: "Missing", message: "This generated file is missing." },
  { kind: "left-over", title: "Left over", message: "This file is no longer generated." },
] as const;

const COLORS: Record<string, number> = { "-": 31, "+": 32, "@": 36 };

/** The drift and the command that mends it, or nothing if there is none. Notices are not part of it. */
export function formatDrift(plan: Plan, options: { command: string; cwd: string; color?: boolean }): string {
  const paint = (code: number | undefined, text: string): string =>
    options.color && code !== undefined ? `\u001b[${code}m${text}\u001b[0m` : text;
  const shown = (file: string): string => printable(relativePath(options.cwd, file));
  const sections: string[] = [];
  const section = <Item>(title: string, items: readonly Item[], show: (item: Item, index: number) => string): void => {
    if (items.length === 0) return;
    const lines = items.slice(0, MAX_LISTED).map((item, index) => `  ${show(item, index)}`);
    if (items.length > MAX_LISTED) lines.push(`  ... and ${items.length - MAX_LISTED} more`);
    sections.push([paint(1, `${title} (${items.length}):`), ...lines].join("\n"));
  };

  const drift = reportedDrift(plan);
  for (const { kind, title } of KINDS) {
    const changes = drift.filter((change) => change.kind === kind);
    section(title, changes, (change, index) => {
      const diff = index < MAX_DIFFS ? diffOf(change) : [];
      return [shown(change.file), ...diff.map((line) => `    ${paint(COLORS[line.charAt(0)], line)}`)].join("\n");
    });
  }
  const methods = plan.views.flatMap(({ file, methods: added }) => added.map((method) => ({ ...method, file })));
  section("Operations with no method yet", methods, ({ label, operationId, className, name, file }) =>
    printable(`${label} (${operationId}): ${className}.${name} in ${shown(file)}`),
  );
  const paths = plan.views.flatMap(({ file, paths: added }) => added.map((path) => ({ path, file })));
  section("Paths with no registry entry", paths, ({ path, file }) => `${printable(path)} in ${shown(file)}`);
  const bare = plan.views.filter((edit) => edit.methods.length + edit.paths.length === 0);
  section(
    "Missing from the views folder",
    bare.filter(({ isExtra }) => !isExtra),
    ({ file }) => shown(file),
  );
  section(
    "Extra files that are not started yet",
    bare.filter(({ isExtra }) => isExtra),
    ({ file }) => shown(file),
  );
  const renames = plan.renames.filter(({ state }) => state === "pending");
  section("Renames that your code has not followed", renames, ({ summary, files }) =>
    printable(`${summary}: ${files.join(", ")}`),
  );
  // A pending rename gives its paths their classes.
  if (renames.length === 0) section("Paths with no class", plan.pathsWithoutClass, printable);
  if (sections.length === 0) return "";
  if (!isMendable(plan))
    return `${sections.join("\n\n")}\n\nGenerating cannot mend this. The warnings say what to do.\n`;

  if (drift.some(({ kind }) => kind === "edited")) {
    sections.push(
      "Generating replaces edits, after saving a copy. Make them in a view, a template or the description.",
    );
  }
  return `${sections.join("\n\n")}\n\nTo mend this, run and commit the result of:\n  ${paint(1, options.command)}\n`;
}

/** Workflow commands that make GitHub Actions show the drift and the notices. `cwd` is the repository's root. */
export function githubAnnotations(plan: Plan, options: { cwd: string; command?: string }): string {
  const mend = `Run \`${options.command ?? "viewsmith generate"}\` and commit the result.`;
  const annotation = (level: string, title: string, file: string, line: number | undefined, text: string): string =>
    workflowCommand(level, title, relativePath(options.cwd, file), line, text);

  const errors: (() => string)[] = [];
  const drift = reportedDrift(plan);
  for (const { kind, title, message } of KINDS) {
    for (const change of drift.filter((candidate) => candidate.kind === kind)) {
      errors.push(() => {
        const { file, before, after } = change;
        const line = before !== undefined && after !== undefined ? firstDifference(before, after) : undefined;
        return annotation("error", title, file, line, [`${message} ${mend}`, ...diffOf(change)].join("\n"));
      });
    }
  }
  for (const { file, methods, paths } of plan.views) {
    const faults = [
      ...methods.map(({ label, className, name }) => `${label} has no method yet: ${className}.${name}.`),
      ...paths.map((path) => `${path} has no registry entry.`),
    ];
    const text = [...(faults.length > 0 ? faults.slice(0, MAX_LISTED) : ["This file is missing."]), mend].join("\n");
    errors.push(() => annotation("error", "Incomplete views", file, methods[0]?.line, text));
  }

  const fits = errors.length <= MAX_ANNOTATIONS;
  const lines = errors.slice(0, fits ? undefined : MAX_ANNOTATIONS - 1).map((make) => make());
  if (!fits) {
    lines.push(
      workflowCommand(
        "error",
        undefined,
        undefined,
        undefined,
        `${errors.length - lines.length} more files differ. ${mend}`,
      ),
    );
  }
  for (const { code, file = ".", line, message, hint } of plan.notices.slice(0, MAX_ANNOTATIONS)) {
    lines.push(annotation("warning", code, `${plan.cwd}/${file}`, line, hint ? `${message}. ${hint}` : message));
  }
  return lines.join("");
}

/** The manifest follows from the other files, so it is named only when it is all that is wrong. */
function reportedDrift(plan: Plan): Change[] {
  const drift = driftOf(plan);
  return drift.length > 1 ? drift.filter((change) => change !== plan.manifest.change) : drift;
}

function diffOf({ before, after }: Change): string[] {
  return before === undefined || after === undefined ? [] : shortDiff(before, after).map(printable);
}
