// Whole processes: two versions of a description compared, and the later one generated.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { orders } from "../descriptions.mjs";
import { BENCH, CLI, emptyProject, GITHUB, measureProcess, times } from "../project.mjs";
import { heading, interleave, ratio } from "../report.mjs";

const EARLIER = join(BENCH, "node_modules/octokit-openapi-before/generated/api.github.com.json");

/** Two versions with 3,000 schemas, each of which has a break. */
function allChanged() {
  const folder = emptyProject("all-changed");
  const document = orders(1499);
  const save = (name) => (writeFileSync(join(folder, name), JSON.stringify(document)), join(folder, name));
  const before = save("before.json");
  for (const [name, schema] of Object.entries(document.components.schemas)) {
    if (name.startsWith("New")) schema.properties.qty.maximum--;
    else schema.required.pop();
  }
  return [before, save("after.json")];
}

async function compare(label, rounds, before, after) {
  const { diff, generate } = await interleave(rounds, {
    // Accepting the breaks makes the exit code 0.
    diff: () =>
      measureProcess(["--max-old-space-size=512", CLI, "diff", before, after, "--accept"], emptyProject("compared")),
    generate: () => measureProcess([CLI, "generate", after, "--out", "src"], emptyProject("fresh")),
  });
  ratio(label, times(diff), times(generate), "ms");
}

export async function measure({ rounds }) {
  heading("Time for diff under a 512 MB heap / generate");
  await compare("two releases of GitHub's description", rounds, EARLIER, GITHUB);
  await compare("3,000 changed schemas", rounds, ...allChanged());
}
