import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { displayPath } from "../../config/paths.js";
import { onlyApi } from "../../config/select-apis.js";
import { accept, ACCEPTED_FILE } from "../../contract/accepted.js";
import type { RunOptions } from "../../contract/options.js";
import { reportOf } from "../../contract/report.js";
import { testApi } from "../../contract/test-api.js";
import { failure } from "../../diagnostics/diagnostic.js";
import { printable } from "../../diagnostics/printable.js";
import type { Json } from "../../load/document.js";
import type { Flags } from "../flags.js";
import { describedApis, forEachApi, type Invocation, showWarnings } from "../invocation.js";
import { printReport, type ReportFlags } from "../print-report.js";
import { counted, type ExitCode, print } from "../terminal.js";

type SharedOption = "basePath" | "allowHost" | "seed" | "safe" | "runs" | "maxRequests" | "maxSeconds" | "timeout";

export interface TestFlags extends Flags, Pick<RunOptions, SharedOption> {
  url: string;
  user?: string[];
  value?: string[];
  operation?: string[];
  excludeOperation?: string[];
  format?: ReportFlags["format"];
  accept?: true;
  accepted?: string;
}

function usersOf(given: readonly string[]): RunOptions["users"] {
  const users = new Map<string, Map<string, string[]>>();
  for (const [index, text] of given.entries()) {
    const [, name, header, value] = /^([\w.@-]+)=\s*([^\s:]+):\s*(\S.*)$/s.exec(text) ?? [];
    // The message does not quote it, as it may hold a secret.
    if (name === undefined || /^(?:bearer|basic)\s*$/i.test(value!)) {
      const hint = 'Such as: --user "ada=Authorization: Bearer $TOKEN". Is a variable in it empty?';
      throw failure({ code: "usage", message: `--user number ${index + 1} is not NAME=HEADER: VALUE.`, hint });
    }
    const headers = users.get(name) ?? new Map<string, string[]>();
    const key = header!.toLowerCase();
    users.set(name, headers.set(key, [...(headers.get(key) ?? []), value!.trim()]));
  }
  return Object.fromEntries([...users].map(([name, headers]) => [name, Object.fromEntries(headers)]));
}

function valueOf(text: string): [name: string, value: Json] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined)
    throw failure({
      code: "usage",
      message: "--value is not NAME=VALUE.",
      hint: "Such as: --value payOrder.coupon=SPRING",
    });
  try {
    return [name, JSON.parse(value!) as Json];
  } catch {
    return [name, value!];
  }
}

export async function test(invocation: Invocation<TestFlags>): Promise<ExitCode> {
  const { terminal, flags } = invocation;
  if (flags.format === "json") flags.json = true;
  const { url, basePath, allowHost, seed, safe, runs, maxRequests, maxSeconds, timeout } = flags;
  const api = onlyApi(await describedApis(invocation));
  const path = resolve(terminal.cwd, flags.accepted ?? resolve(api.settings.home ?? terminal.cwd, ACCEPTED_FILE));
  const options: RunOptions = {
    ...{ url, basePath, allowHost, seed, safe, runs, maxRequests, maxSeconds, timeout },
    users: usersOf(flags.user ?? []),
    values: Object.fromEntries((flags.value ?? []).map(valueOf)),
    operations: flags.operation,
    excludeOperations: flags.excludeOperation,
    accepted: existsSync(path) || (flags.accepted !== undefined && !flags.accept) ? path : undefined,
  };
  let stopped: AbortSignal | undefined;
  const stopSignal = (): AbortSignal => (stopped = terminal.stopSignal());
  const [tested] = await forEachApi([api], invocation, async (settings, { onStep }) => ({
    result: await testApi(settings, options, { onStep, stopSignal }),
  }));
  let { result } = tested!;

  if (flags.accept) {
    accept(result.findings, path);
    const added = counted(result.findings.length, "finding");
    if (!flags.quiet) print(terminal.stderr, `${printable(displayPath(terminal.cwd, path))}: ${added} added`);
    result = { ...result, findings: [], accepted: [...result.accepted, ...result.findings] };
  }
  const isStrict = flags.strict === true;
  const report = reportOf(result, new URL(url).origin, isStrict);
  if (!flags.json) await showWarnings(result.warnings, invocation);
  printReport(report, result, flags, terminal);
  const hasFailed = report.sections.some(({ fails, entries }) => fails && entries.length > 0);
  return hasFailed || (isStrict && result.warnings.length > 0) ? 1 : stopped?.aborted ? 2 : 0;
}
