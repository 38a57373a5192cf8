/** What one operation costs a page. GitHub's description is among the benchmarks' peers: `npm ci --prefix bench`. */
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { Project, ROOT } from "../hosts/project.js";

const GITHUB = join(ROOT, "bench/node_modules/@octokit/openapi/generated/api.github.com.json");
const LIMIT = 5100;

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

test.each(["reposGet", "issuesCreate", "issuesListForRepo", "issuesUpdate", "reposGetContent", "reposCompareCommits"])(
  "%s is at most 5.1 KB gzipped",
  (operation) => {
    const bundle = bundleOf(operation);
    expect(gzipSync(bundle).length).toBeLessThanOrEqual(LIMIT);
    expect(bundle.match(/path:"/g)).toHaveLength(1);
    // No validator, and none of the writers and readers that it does not need.
    expect(bundle).not.toMatch(/must be at most|pointer:|form-data|deepObject|json-seq/);
  },
);
