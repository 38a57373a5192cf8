import { displayPath } from "../../config/paths.js";
import { hasDrift, type Plan } from "../../output/plan.js";
import { planApi } from "../../pipeline.js";
import { checkResult } from "../../results.js";
import { forEachApi, generatedApis, type Invocation, programName, showWarnings } from "../invocation.js";
import { headline } from "../summary.js";
import { type ExitCode, hasColor, print, printable, printJson, shellWord } from "../terminal.js";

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

export async function check(invocation: Invocation): Promise<ExitCode> {
  const { terminal, flags } = invocation;
  const planned = await forEachApi(await generatedApis(invocation), invocation, planApi);
  const checked = planned.map((api) => ({ api, result: checkResult(api) }));
  const current = checked.every(({ result }) => result.current);
  const fails = checked.some(({ api, result }) => (api.settings.strict ? !result.current : hasDrift(api.plan)));

  if (flags.json) {
    printJson(terminal.stdout, { current, apis: checked.map(({ api, result }) => ({ name: api.name, ...result })) });
    return fails ? 1 : 0;
  }
  await showWarnings(
    checked.flatMap(({ result }) => [...result.warnings, ...result.changes.notices]),
    invocation,
  );
  for (const { api, result } of checked) {
    const out = printable(displayPath(terminal.cwd, api.settings.out));
    const verdict = result.current
      ? `${out} is current`
      : `${out} needs no change, but some of your code is orphaned: see the warnings`;
    if (hasDrift(api.plan)) await showDrift(api.plan, invocation);
    else if (!flags.quiet || (!result.current && api.settings.strict))
      print(terminal.stdout, `${headline(api, result)}\n  ${verdict}`);
    if (terminal.env["GITHUB_ACTIONS"] === "true") await annotate(api.plan, invocation);
  }
  return fails ? 1 : 0;
}
