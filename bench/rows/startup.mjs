// From the start of a process to the answer of its first validated request, on GitHub's description.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { builtProject, GITHUB, measureProcess, times } from "../project.mjs";
import { heading, interleave, ratio } from "../report.mjs";

const REQUEST = `const request = new Request("http://localhost/repos/a/b/issues", {
  method: "POST",
  headers: { "content-type": "application/json" },
  body: '{ "title": "Found a bug", "labels": ["bug"] }',
});`;

const APP = `import { createApp } from "./dist/index.js";
${REQUEST}
const app = createApp({ notImplemented: ({ body }) => ({ status: 201, body }) });
const response = await app.fetch(request);
if ((await response.json()).title !== "Found a bug") throw new Error("The answer was " + response.status);`;

export async function measure({ rounds }) {
  const { folder } = builtProject("github", GITHUB);
  writeFileSync(join(folder, "app.js"), APP);
  writeFileSync(join(folder, "request.js"), REQUEST);
  const { ours, floor } = await interleave(rounds * 3, {
    ours: () => measureProcess(["app.js"], folder),
    floor: () => measureProcess(["request.js"], folder),
  });
  heading("Process start to the first validated request, on GitHub's description");
  ratio("viewsmith / only building the request", times(ours), times(floor), "ms");
}
