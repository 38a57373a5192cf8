/** What one operation costs a page. GitHub's description is among the benchmarks' peers: `npm ci --prefix bench`. */
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { Project, ROOT } from "../hosts/project.js";

const GITHUB = join(ROOT, "bench/node_modules/@octokit/openapi/generated/api.github.com.json");

const project = new Project("module");
afterAll(() => project.remove());

beforeAll(() => {
  const generate = [join(ROOT, "dist/cli/main.js"), "generate", GITHUB, "--quiet", "--tag", "repos", "--tag", "issues"];
  project.run(process.execPath, ...generate, "--client", "client");
});

function bundleOf(operation: string): string {
  const stdin = {
    contents: `export { createClient, ${operation} } from "./client/index.js";`,
    resolveDir: project.folder,
  };
  const { outputFiles } = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
  });
  return outputFiles[0]!.text;
}

test.each([
  ["reposGet", 3900],
  ["issuesCreate", 3900],
  ["issuesListForRepo", 3950],
  ["reposCompareCommits", 3900],
  ["reposGetContent", 4000],
  // It has both a body and a declared redirect.
  ["issuesUpdate", 4250],
])("%s is at most %d bytes gzipped", (operation, limit) => {
  const bundle = bundleOf(operation);
  expect(gzipSync(bundle).length).toBeLessThanOrEqual(limit);
  expect(bundle.match(/path:"/g)).toHaveLength(1);
  // No validator, and none of the writers and readers that it does not need.
  expect(bundle).not.toMatch(/must be at most|pointer:|form-data|deepObject|json-seq|last-event-id|isGiven|attachment/);
});
