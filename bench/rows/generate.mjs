// Whole processes on GitHub's description. Each `generate` starts with an empty folder.
import { join } from "node:path";
import { BENCH, CLI, emptyProject, GITHUB, INIT_FLAGS, measureProcess, memories, times } from "../project.mjs";
import { heading, interleave, ratio } from "../report.mjs";

export const OPENAPI_TYPESCRIPT = join(BENCH, "node_modules/openapi-typescript/bin/cli.js");

/** The flags of each set of options, by its label. The second has those that `init` turns on. */
export const OPTION_SETS = { "default options": [], "init's options": INIT_FLAGS };

export const runCli = (command, spec, flags, folder) =>
  measureProcess([CLI, command, spec, "--out", "src", ...flags], folder);

/** Prints time and memory for each set of options. `more` are tasks for the same rounds. Gives every task's runs. */
export async function compareGenerators(spec, rounds, more = {}) {
  const ours = Object.entries(OPTION_SETS).map(([label, flags]) => [
    label,
    () => runCli("generate", spec, flags, emptyProject("fresh")),
  ]);
  const peer = () => measureProcess([OPENAPI_TYPESCRIPT, spec, "-o", "types.ts"], emptyProject("peer"));
  const runs = await interleave(rounds, { ...Object.fromEntries(ours), peer, ...more });
  for (const [label] of ours) {
    ratio(`time, ${label}`, times(runs[label]), times(runs.peer), "ms");
    ratio(`memory, ${label}`, memories(runs[label]), memories(runs.peer), "MB");
  }
  return runs;
}

export async function measure({ rounds }) {
  heading("Generating GitHub's description / openapi-typescript");
  const current = emptyProject("current");
  runCli("generate", GITHUB, [], current);
  const check = () => runCli("check", GITHUB, [], current);
  const runs = await compareGenerators(GITHUB, rounds, { check });
  ratio("check / generate, time", times(runs.check), times(runs["default options"]), "ms");
}
