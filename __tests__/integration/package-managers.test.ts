/**
 * Runs the manual's lines for Yarn 1 and pnpm 10. What they refuse lies in the manifests, so the repository has ours,
 * with no dependencies and a build that only leaves a mark. install.test.ts does the whole build.
 */
import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { read } from "../docs/pages.js";
import { succeed, writeFiles } from "./shell.js";
import { toolCommand } from "./tools/tools.js";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "viewsmith-managers-")));
const repository = join(scratch, "viewsmith");
const OFFLINE = {
  YARN_CACHE_FOLDER: join(scratch, "cache"),
  YARN_DISABLE_SELF_UPDATE_CHECK: "true",
  npm_config_store_dir: join(scratch, "store"),
  npm_config_update_notifier: "false",
};
let commit: string;

function manifestOf(path: string): object {
  const manifest = JSON.parse(read(path));
  const scripts = { ...manifest.scripts, build: "mkdir -p dist/cli && touch dist/cli/main.js" };
  return { ...manifest, scripts, dependencies: {}, devDependencies: {}, peerDependencies: {} };
}

beforeAll(async () => {
  writeFiles(repository, {
    "package.json": manifestOf("package.json"),
    "runtime/package.json": manifestOf("runtime/package.json"),
    "generator/index.ts": "",
    "package-lock.json": { lockfileVersion: 3 },
    ".gitignore": read(".gitignore"),
  });
  const git = "git -c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false";
  await succeed(`git init -q && git add -A && ${git} commit -qm Snapshot`, repository);
  commit = (await succeed("git rev-parse HEAD", repository)).trim();
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test.each(["yarn", "pnpm"])("%s builds and installs the package from git", async (name) => {
  const [, line] = new RegExp(`\`${name} (add [^\`]+)\``).exec(read("docs/install.md"))!;
  const given = line!.replaceAll("URL", `git+file://${repository}`).replaceAll("COMMIT", commit);
  const project = writeFiles(join(scratch, name), { "package.json": {} });
  await succeed(`${toolCommand(name)} ${given}`, project, OFFLINE);
  expect(existsSync(join(project, "node_modules/viewsmith/dist/cli/main.js"))).toBe(true);
});
