import { failure } from "../../diagnostics/diagnostic.js";
import { printable } from "../../diagnostics/printable.js";
import { applyPlan } from "../../output/apply.js";
import { withLocks } from "../../output/lock.js";
import { planApi } from "../../pipeline.js";
import { generateResult } from "../../results.js";
import type { Flags } from "../flags.js";
import { forEachApi, generatedApis, type Invocation, showWarnings } from "../invocation.js";
import { generateSummary } from "../summary.js";
import { type ExitCode, print, printJson } from "../terminal.js";
import { checkWatchable, watch } from "../watch.js";

export interface GenerateFlags extends Flags {
  watch?: true;
  fix?: true;
}

async function generateOnce(invocation: Invocation<GenerateFlags>): Promise<void> {
  const { terminal, flags } = invocation;
  const apis = await generatedApis(invocation);
  if (flags.watch) checkWatchable(apis);
  if (flags.fix && apis.every(({ settings }) => settings.views === undefined)) {
    throw failure({
      code: "usage",
      message: "--fix changes your views, and no views folder is given",
      hint: "Add --views, or `views` in the configuration.",
    });
  }
  const folders = apis.flatMap(({ settings }) => [settings.out, settings.client]);
  const onWait = (message: string): void => print(terminal.stderr, flags.quiet || flags.json ? "" : printable(message));
  const done = await withLocks(folders, { cwd: terminal.cwd, onWait }, async () => {
    // Every API is planned before any is written, so that bad input leaves all folders as they were.
    const planned = await forEachApi(apis, invocation, (settings, observer) => planApi(settings, observer, flags.fix));
    return forEachApi(planned, invocation, async (settings, { onStep }) => {
      const api = planned.find((candidate) => candidate.settings === settings)!;
      onStep?.("Writing files");
      for (const plan of api.plans) await applyPlan(plan);
      return { result: generateResult(api) };
    });
  });

  if (flags.json) return printJson(terminal.stdout, { apis: done.map(({ name, result }) => ({ name, ...result })) });
  await showWarnings(
    done.flatMap(({ result }) => [...result.warnings, ...result.changes.notices]),
    invocation,
  );
  for (const api of done) {
    const { copies, fixedFiles } = api.result.changes;
    if (!flags.quiet || copies.length + fixedFiles.length > 0) print(terminal.stdout, generateSummary(api, api.result));
  }
}

export async function generate(invocation: Invocation<GenerateFlags>): Promise<ExitCode> {
  if (invocation.flags.watch) await watch(invocation, invocation.terminal.stopSignal(), generateOnce);
  else await generateOnce(invocation);
  return 0;
}
