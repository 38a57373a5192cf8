import { displayPath } from "../../config/paths.js";
import { printable } from "../../diagnostics/printable.js";
import { hasDrift, isCurrent, type Plan } from "../../output/plan.js";
import { planCheck } from "../../pipeline.js";
import { shellWord } from "../../report/shell-word.js";
import { checkResult } from "../../results.js";
import { forEachApi, generatedApis, type Invocation, programName, showWarnings } from "../invocation.js";
import { headline } from "../summary.js";
import { type ExitCode, hasColor, print, printJson } from "../terminal.js";

/** The same command line, with `generate` for `check`. */
function mendingCommand({ args, terminal }: Invocation, { renames }: Plan): string {
  const fix = renames.some(({ state }) => state === "pending") ? ["--fix"] : [];
  const rest = args.slice(args.indexOf("check") + 1).map(shellWord);
  return [programName(terminal.cwd), "generate", ...fix, ...rest].join(" ");
}

async function showDrift(plan: Plan, invocation: Invocation): Promise<void> {
  const { terminal } = invocation;
  const { formatDrift } = await import("../../output/report.js");
  const color = hasColor(terminal, terminal.stdout);
  print(terminal.stdout, formatDrift(plan, { command: mendingCommand(invocation, plan), cwd: terminal.cwd, color }));
}

async function annotate(plan: Plan, invocation: Invocation): Promise<void> {
  const { stdout, env, cwd } = invocation.terminal;
  const { githubAnnotations } = await import("../../output/report.js");
  print(
    stdout,
    githubAnnotations(plan, { cwd: env["GITHUB_WORKSPACE"] ?? cwd, command: mendingCommand(invocation, plan) }),
  );
}

const hasOnlyOrphans = (plan: Plan): boolean => !hasDrift(plan) && !isCurrent(plan);

export async function check(invocation: Invocation): Promise<ExitCode> {
  const { terminal, flags } = invocation;
  const planned = await forEachApi(await generatedApis(invocation), invocation, planCheck);
  const checked = planned.map((api) => ({ api, result: checkResult(api) }));
  const current = checked.every(({ result }) => result.current);
  const fails = checked.some(({ api, result }) => (api.settings.strict ? !result.current : api.plans.some(hasDrift)));

  if (flags.json) {
    printJson(terminal.stdout, { current, apis: checked.map(({ api, result }) => ({ name: api.name, ...result })) });
    return fails ? 1 : 0;
  }
  await showWarnings(
    checked.flatMap(({ result }) => [...result.warnings, ...result.changes.notices]),
    invocation,
  );
  for (const { api, result } of checked) {
    const verdicts = api.plans
      .filter((plan) => !hasDrift(plan))
      .map((plan) => {
        const out = printable(displayPath(terminal.cwd, plan.out));
        return isCurrent(plan)
          ? `  ${out} is current`
          : `  ${out} needs no change, but some of your code is orphaned: see the warnings`;
      });
    if (verdicts.length > 0 && (!flags.quiet || (api.settings.strict && api.plans.some(hasOnlyOrphans))))
      print(terminal.stdout, [headline(api, result), ...verdicts].join("\n"));
    for (const plan of api.plans) {
      if (hasDrift(plan)) await showDrift(plan, invocation);
      if (terminal.env["GITHUB_ACTIONS"] === "true") await annotate(plan, invocation);
    }
  }
  return fails ? 1 : 0;
}
