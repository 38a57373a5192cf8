// Whole processes: two releases of GitHub's description compared, and the later one generated.
import { join } from "node:path";
import { BENCH, CLI, emptyProject, GITHUB, measureProcess, times } from "../project.mjs";
import { heading, interleave, ratio } from "../report.mjs";

const EARLIER = join(BENCH, "node_modules/octokit-openapi-before/generated/api.github.com.json");

export async function measure({ rounds }) {
  const { diff, generate } = await interleave(rounds, {
    // The releases have breaks between them, and accepting those makes the exit code 0.
    diff: () => measureProcess([CLI, "diff", EARLIER, GITHUB, "--accept"], emptyProject("compared")),
    generate: () => measureProcess([CLI, "generate", GITHUB, "--out", "src"], emptyProject("fresh")),
  });
  heading("Comparing two releases of GitHub's description");
  ratio("diff / generate, time", times(diff), times(generate), "ms");
}
