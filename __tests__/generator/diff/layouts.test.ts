/** `--against` in the layouts that repositories really have. It finds the break, or it exits with 2. */
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { load as parseYaml } from "js-yaml";
import { examplesOf } from "../../docs/pages.js";
import { Project } from "../cli/scratch-project.js";
import { committed, git, replying, values } from "./repositories.js";

const [BEFORE, AFTER] = [replying(values(1)), replying(values(1, 2))];
const IGNORING = { ".gitignore": "node_modules/\n" };

function link(project: Project, name: string, target: string): void {
  mkdirSync(dirname(project.at(name)), { recursive: true });
  rmSync(project.at(name), { force: true });
  symlinkSync(target, project.at(name));
}

async function expectBreak(project: Project, args: string, warnings: string[] = []): Promise<void> {
  const { stdout } = await project.run(`diff ${args} --against HEAD --json`);
  expect(JSON.parse(stdout)).toMatchObject({
    changes: [{ level: "breaking", code: "value-added" }],
    warnings: warnings.map((code) => ({ code })),
  });
}

async function expectRefusal(project: Project, args: string, reason: RegExp): Promise<void> {
  const outcome = await project.run(`diff ${args} --against HEAD`);
  expect(outcome).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(reason) });
}

test("a workspace's link, to the description or to a file that it refers to", async () => {
  const project = committed({
    ...IGNORING,
    "packages/contract/api.json": replying({ $ref: "../shared/a.json" }),
    "packages/shared/a.json": values(1),
    "own.json": replying({ $ref: "node_modules/@shop/shared/a.json" }),
  });
  link(project, "node_modules/contract", "../packages/contract");
  link(project, "node_modules/@shop/shared", "../../packages/shared");
  project.write({ "packages/shared/a.json": values(1, 2) });
  await expectBreak(project, "node_modules/contract/api.json");
  await expectBreak(project, "own.json");
});

test("a committed link leads where it led then", async () => {
  const project = new Project({
    "specs/v1/api.json": replying({ $ref: "../one.json" }),
    "specs/v2/api.json": AFTER,
    "specs/one.json": values(1),
  });
  link(project, "current", "specs/v1");
  committed({}, project);
  link(project, "current", "specs/v2");
  await expectBreak(project, "current/api.json");
});

test("under pnpm, an installed file is read as it is, and an installed description cannot be compared", async () => {
  const store = "node_modules/.pnpm/vendor@1/node_modules/vendor";
  const using = (own: object): object => replying({ prefixItems: [{ $ref: "node_modules/vendor/id.json" }, own] });
  const project = committed({ ...IGNORING, "api.json": using(values(1)) });
  project.write({ [`${store}/id.json`]: values(0), [`${store}/api.json`]: BEFORE, "api.json": using(values(1, 2)) });
  link(project, "node_modules/vendor", ".pnpm/vendor@1/node_modules/vendor");
  await expectBreak(project, "api.json", ["unversioned-description"]);
  await expectRefusal(project, "node_modules/vendor/api.json", /unversioned-description/);
  await expectRefusal(project, new Project({ "api.json": BEFORE }).at("api.json"), /outside the repository/);

  const overlay = (update: object): object => ({
    overlay: "1.0.0",
    info: { title: "", version: "1" },
    actions: [{ target: "$.paths.*.get.responses.*.content.*.schema", update }],
  });
  committed({ "fix.json": overlay({ title: "A" }) }, project).write({ "fix.json": overlay(values(2)) });
  expect(await project.run("diff node_modules/vendor/api.json --overlay fix.json --against HEAD")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Only the changes of its overlays"),
  });
});

test("a hook in a linked worktree, where git sets GIT_DIR", async () => {
  const main = committed({ "api.json": AFTER, "service/api.json": BEFORE });
  const linked = new Project();
  git(main, "worktree", "add", "-b", "mine", linked.folder);
  linked.write({ "service/api.json": AFTER });
  const GIT_DIR = git(linked, "rev-parse", "--absolute-git-dir").trim();
  const env = jest.replaceProperty(process, "env", { ...process.env, GIT_DIR, GIT_INDEX_FILE: `${GIT_DIR}/index` });
  try {
    await expectBreak(Object.assign(linked, { cwd: linked.at("service") }), "api.json");
  } finally {
    env.restore();
  }
});

test("a submodule is read at the commit that was pinned, and is never taken for new", async () => {
  const contract = committed({ "api.json": BEFORE });
  const project = committed({ "README.md": "" });
  git(project, "-c", "protocol.file.allow=always", "submodule", "add", contract.folder, "contract");
  expect(await project.run("diff contract/api.json --against HEAD")).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("new-description"),
  });
  committed({}, project).write({ "contract/api.json": AFTER });
  await expectBreak(project, "contract/api.json");
  rmSync(project.at("contract/.git"));
  await expectBreak(project, "contract/api.json");
  rmSync(project.at(".git/modules"), { recursive: true });
  await expectRefusal(project, "contract/api.json", /git submodule update/);
});

describe("a description that was in a submodule is not taken for new", () => {
  function withSubmodule(): Project {
    const contract = committed({ "v1/api.json": replying({ $ref: "a.json" }), "v1/a.json": values(1) });
    const project = committed({ "README.md": "" });
    git(project, "-c", "protocol.file.allow=always", "submodule", "add", contract.folder, "contract");
    return committed({}, project);
  }

  test.each([
    ["after a move within it", ["-C", "contract", "mv", "v1", "v2"], "contract/v2"],
    ["after the submodule has moved", ["mv", "contract", "vendor"], "vendor/v1"],
    ["after the submodule is removed", ["rm", "contract"], "own"],
  ])("%s", async (_, command, folder) => {
    const project = withSubmodule();
    git(project, ...command);
    project.write({ [`${folder}/api.json`]: replying({ $ref: "a.json" }), [`${folder}/a.json`]: values(1, 2) });
    await expectBreak(project, `${folder}/api.json`, ["moved-file"]);
  });

  test("in a clone that never had the submodule", async () => {
    const project = withSubmodule();
    git(project, "rm", "contract");
    rmSync(project.at(".git/modules"), { recursive: true });
    project.write({ "api.json": AFTER });
    await expectRefusal(project, "api.json", /moved or removed/);
  });

  test("but one beside an untouched submodule is new, even if that is not checked out", async () => {
    const project = withSubmodule();
    git(project, "submodule", "deinit", "contract");
    rmSync(project.at(".git/modules"), { recursive: true });
    project.write({ "api.json": AFTER });
    expect(await project.run("diff api.json --against HEAD")).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("new-description"),
    });
  });
});

test("links that are gone do not hinder the search for a moved description", async () => {
  const project = new Project({ "old.json": BEFORE });
  const links = { "alias.json": "old.json", "dangling.json": "nowhere.json", "folder.json": "." };
  for (const [name, target] of Object.entries(links)) link(project, name, target);
  git(committed({}, project), "rm", "old.json", ...Object.keys(links));
  project.write({ "api.json": AFTER });
  await expectBreak(project, "api.json", ["moved-file"]);
});

test("a description in a clone that only lies in the work tree is not taken for new", async () => {
  const project = committed({ "README.md": "" });
  git(project, "clone", committed({ "api.json": BEFORE }).folder, "other");
  project.write({ "other/api.json": AFTER });
  await expectRefusal(project, "other/api.json", /unversioned-description/);
});

test("the report does not vouch for files that git ignores", async () => {
  const project = committed({
    ".gitignore": "built/",
    "api.json": replying({ prefixItems: [{ $ref: "built/a.json" }, { $ref: "built/b.json" }] }),
    "built/a.json": values(1),
    "built/b.json": values(1),
  });
  project.write({ "built/a.json": values(1, 2) });
  expect(await project.run("diff api.json --against HEAD")).toEqual({
    code: 0,
    stdout: "No changes in the files that git has.\n",
    stderr: expect.stringMatching(/^built\/a\.json: warning: .* is not seen\. The same goes for 1 more\./),
  });
});

test("a filter that matches nothing in the revision does not make the operations new", async () => {
  const project = committed({ "api.json": BEFORE });
  project.write({ "api.json": replying(values(1), "/b") });
  await expectRefusal(project, "api.json --path /b", /In HEAD: No path matches[^]*filters apply to both versions/);
});

test("a file is read through its filter", async () => {
  const project = committed({ ".gitattributes": "*.json filter=secret\n" });
  for (const way of ["clean", "smudge"]) git(project, "config", `filter.secret.${way}`, "tr a-z n-za-m");
  committed({ "api.json": BEFORE }, project).write({ "api.json": AFTER });
  await expectBreak(project, "api.json");
});

const hasLfs = spawnSync("git", ["lfs", "version"]).status === 0;
(hasLfs ? test : test.skip)("Git LFS", async () => {
  const project = committed({ "README.md": "" });
  git(project, "lfs", "install", "--local");
  git(project, "lfs", "track", "*.json");
  committed({ "api.json": BEFORE }, project).write({ "api.json": AFTER });
  expect(git(project, "show", "HEAD:api.json")).toMatch(/^version /);
  await expectBreak(project, "api.json");
  rmSync(project.at(".gitattributes"));
  git(project, "rm", "--cached", ".gitattributes");
  await expectBreak(project, "api.json");
  rmSync(project.at(".git/lfs/objects"), { recursive: true });
  await expectRefusal(project, "api.json", /Git LFS/);
  rmSync(project.at("api.json"));
  project.write({ "moved.json": AFTER });
  await expectRefusal(project, "moved.json", /Git LFS[^]*\[unreadable-file\]/);
});

test("the manual's job for GitLab blames a merge request only for its own changes", async () => {
  const { text } = examplesOf("docs/ci.md").find((one) => one.text.includes("\napi-changes:"))!;
  const job = (parseYaml(text) as any)["api-changes"];
  const project = committed({ "api.json": BEFORE, "viewsmith.config.json": { spec: "api.json" } });
  const head = (): string => git(project, "rev-parse", "HEAD").trim();
  const codeWith = async (env: object): Promise<number> => {
    const script = ["npm() { :; }", 'npx() { shift; echo "$@"; }', ...job.script].join("\n");
    const { stdout } = spawnSync("sh", ["-ec", script], { cwd: new Project().folder, env: { ...process.env, ...env } });
    return (await project.run(String(stdout).trim())).code;
  };
  const base = { CI_MERGE_REQUEST_DIFF_BASE_SHA: head(), CI_MERGE_REQUEST_TARGET_BRANCH_SHA: "" };
  committed({ "api.json": AFTER }, project);
  expect(await codeWith(base)).toBe(1);
  expect(await codeWith({ ...base, CI_MERGE_REQUEST_TARGET_BRANCH_SHA: head() })).toBe(0);
});
