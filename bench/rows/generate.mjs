// Whole processes on GitHub's description. Each `generate` starts with an empty folder.
import { join } from "node:path";
import { BENCH, CLI, emptyProject, GITHUB, measureProcess, memories, times } from "../project.mjs";
import { heading, interleave, ratio } from "../report.mjs";

export const OPENAPI_TYPESCRIPT = join(BENCH, "node_modules/openapi-typescript/bin/cli.js");

export async function compareGenerators(spec, rounds) {
  const run = (command, folder) => measureProcess([CLI, command, spec, "--out", "src"], folder);
  const current = emptyProject("current");
  run("generate", current);
  return interleave(rounds, {
    generate: () => run("generate", emptyProject("fresh")),
    check: () => run("check", current),
    peer: () => measureProcess([OPENAPI_TYPESCRIPT, spec, "-o", "types.ts"], emptyProject("peer")),
  });
}

export async function measure({ rounds }) {
  const { generate, check, peer } = await compareGenerators(GITHUB, rounds);
  heading("Generating GitHub's description");
  ratio("viewsmith / openapi-typescript, time", times(generate), times(peer), "ms", { atMost: 0.5 });
  ratio("viewsmith / openapi-typescript, memory", memories(generate), memories(peer), "MB", { atMost: 1 });
  ratio("check / generate, time", times(check), times(generate), "ms", { atMost: 1 });
}
