import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { displayPath, resolveSource } from "../../config/paths.js";
import { onlyApi } from "../../config/select-apis.js";
import { failure } from "../../diagnostics/diagnostic.js";
import { printable } from "../../diagnostics/printable.js";
import { accept, ACCEPTED_FILE, type DiffResult, withAccepted } from "../../diff/accepted.js";
import { type Change, LEVELS } from "../../diff/change.js";
import { type Baseline, diffApi } from "../../diff/diff-api.js";
import { reportOf } from "../../diff/report.js";
import type { Flags } from "../flags.js";
import { describedApis, forEachApi, type Invocation, showWarnings } from "../invocation.js";
import { printReport, type ReportFlags } from "../print-report.js";
import { counted, type ExitCode, print } from "../terminal.js";

export interface DiffFlags extends Flags {
  against?: string;
  format?: ReportFlags["format"];
  names?: true;
  accept?: true;
  accepted?: string;
}

function versionsOf({ operands, flags, terminal }: Invocation<DiffFlags>): {
  baseline: Baseline;
  spec: string | undefined;
} {
  const [first, second] = operands;
  if (flags.against !== undefined && second === undefined)
    return { baseline: { revision: flags.against }, spec: first };
  if (flags.against === undefined && second !== undefined && (first !== "-" || second !== "-"))
    return { baseline: { spec: resolveSource(terminal.cwd, first!) }, spec: second };
  throw failure({
    code: "usage",
    message: "Name the old and the new description, or a revision with --against.",
    hint: "Such as: viewsmith diff old.yaml new.yaml, or: viewsmith diff --against origin/main",
  });
}

export async function diff(invocation: Invocation<DiffFlags>): Promise<ExitCode> {
  const { terminal, flags } = invocation;
  if (flags.format === "json") flags.json = true;
  const { baseline, spec } = versionsOf(invocation);
  const configured = await describedApis({ ...invocation, spec });
  const apis = "revision" in baseline ? configured : [onlyApi(configured)];
  const compared = await forEachApi(apis, invocation, (settings, observer) =>
    diffApi({ ...settings, names: flags.names }, baseline, observer),
  );

  // APIs that are filters of one description share their changes.
  const distinct = new Map(
    compared
      .flatMap(({ changes }) => changes)
      .map((change): [string, Change] => [`${change.id} ${change.file} ${change.pointer}`, change]),
  );
  const changes = [...distinct.values()].sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
  const path = resolve(terminal.cwd, flags.accepted ?? resolve(apis[0]?.settings.home ?? terminal.cwd, ACCEPTED_FILE));
  const settle = (): DiffResult => {
    const isRead = existsSync(path) || (flags.accepted !== undefined && !flags.accept);
    return withAccepted(changes, isRead ? path : undefined, terminal.cwd, flags.api === undefined);
  };
  let result = settle();
  if (flags.accept) {
    const failing = result.changes.filter((change) => fails(change, flags));
    accept(failing, path);
    if (!flags.quiet)
      print(
        terminal.stderr,
        `${printable(displayPath(terminal.cwd, path))}: ${counted(failing.length, "change")} added`,
      );
    result = settle();
  }
  result.warnings.unshift(...compared.flatMap(({ warnings }) => warnings));

  if (!flags.json) await showWarnings(result.warnings, invocation);
  printReport(reportOf(result, flags.strict === true), result, flags, terminal);
  return result.changes.some((change) => fails(change, flags)) ? 1 : 0;
}

function fails({ level }: Change, { strict }: DiffFlags): boolean {
  return level === "breaking" || (level === "unsure" && strict === true);
}
