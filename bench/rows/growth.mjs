// How the generator's cost grows with the description.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { orders } from "../descriptions.mjs";
import { CLI, emptyProject, measureProcess, memories, times } from "../project.mjs";
import { heading, interleave, ratio } from "../report.mjs";

function generating(paths) {
  const spec = join(emptyProject(`growth-${paths}`), "openapi.json");
  writeFileSync(spec, JSON.stringify(orders(paths / 2 - 1)));
  return () => measureProcess([CLI, "generate", spec, "--out", "src"], emptyProject("fresh"));
}

export async function measure({ rounds }) {
  const { small, large } = await interleave(rounds, { small: generating(1000), large: generating(10_000) });
  heading("Generating 10,000 paths and schemas / 1,000");
  ratio("time", times(large), times(small), "ms");
  ratio("memory", memories(large), memories(small), "MB");
}
