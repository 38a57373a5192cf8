import { execFileSync } from "node:child_process";
import { curlLine } from "../../../generator/report/proof-lines.js";
import { diff } from "../../../generator/generate.js";
import { example, examplesOf } from "../../docs/pages.js";
import { Project } from "../cli/scratch-project.js";
import { committed, git, replying, values } from "./repositories.js";

const twoFiles = (old: object, now: object): Project =>
  new Project({ "old.json": replying(old), "new.json": replying(now) });

test("the manual's example", async () => {
  const before = example("docs/diff.md", "openapi.yaml");
  const project = committed({ "openapi.yaml": before, "viewsmith.config.json": { spec: "openapi.yaml" } });
  expect(await project.run("diff --against HEAD")).toEqual({ code: 0, stdout: "No changes.\n", stderr: "" });
  project.write({ "openapi.yaml": before.replace("maxLength: 20", "maxLength: 5") });
  const { code, stdout } = await project.run("diff --against HEAD");
  expect([code, stdout.trim()]).toEqual([
    1,
    examplesOf("docs/diff.md")
      .find(({ language }) => language === "text")!
      .text.trim(),
  ]);
  const result = await diff({ spec: "openapi.yaml", against: "HEAD", cwd: project.folder });
  expect((await project.run("diff --against HEAD --json")).stdout).toBe(`${JSON.stringify(result, undefined, 2)}\n`);
});

describe("--against", () => {
  test("reads every file and overlay of every API from git, and touches nothing", async () => {
    const overlay = (update: object): object => ({
      overlay: "1.0.0",
      info: { title: "", version: "1" },
      actions: [{ target: "$.paths.*.get.responses.*.content.*.schema", update }],
    });
    const apis = {
      one: { spec: "api/one.json" },
      two: { spec: "two.json", overlays: ["fix.json"] },
      three: { spec: "three.json" },
    };
    const project = committed({
      "viewsmith.config.json": { apis },
      ".gitignore": "vendor",
      "vendor/id.json": { type: "string" },
      "api/one.json": replying({ prefixItems: [{ $ref: "schemas/a b.json" }, { $ref: "../vendor/id.json" }] }),
      "api/schemas/a b.json": values(1),
      "two.json": replying({ type: "string" }, "/b"),
      "fix.json": overlay({ maxLength: 1 }),
    });
    project.write({
      "api/schemas/a b.json": values(1, 2),
      "fix.json": overlay({ maxLength: 2 }),
      "three.json": replying({}, "/c"),
    });
    const files = project.files();
    const { code, stdout } = await project.run("diff --against main --json");
    const { changes, warnings } = JSON.parse(stdout);
    expect(code).toBe(1);
    expect(changes).toMatchObject([
      { level: "breaking", file: "api/schemas/a b.json", line: 2, operations: ["GET /a"] },
      { level: "breaking", file: "fix.json", operations: ["GET /b"] },
      { level: "safe", code: "operation-added", file: "three.json" },
    ]);
    expect(warnings).toMatchObject([
      { code: "unversioned-description", file: "vendor/id.json" },
      { code: "new-description", file: "three.json" },
    ]);
    expect(project.files()).toEqual(files);
  });

  test("finds a description that has moved, with the files beside it, and does not guess among several", async () => {
    const project = committed({ "v1/api.json": replying({ $ref: "a.json" }), "v1/a.json": values(1) });
    const levels = async (args: string): Promise<string[]> => {
      const { changes, warnings } = JSON.parse((await project.run(`diff ${args} --json`)).stdout);
      expect(warnings).toMatchObject([{ code: "moved-file" }]);
      return changes.map(({ level }: { level: string }) => level);
    };
    git(project, "mv", "v1", "v2");
    project.write({ "v2/a.json": values(1, 2) });
    expect(await levels("v2/api.json --against HEAD")).toEqual(["breaking"]);

    committed({ "other.json": replying({}, "/other") }, project);
    git(project, "rm", "-r", "v2");
    project.write({ "untracked.json": replying(values(1, 2, 3)) });
    expect(await levels("untracked.json --against HEAD")).toEqual(["breaking"]);
    git(project, "rm", "other.json");
    expect(await project.run("diff untracked.json --against HEAD")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("could have been other.json or v2/api.json"),
    });
  });

  test("finds an overlay that has moved", async () => {
    const adding = (update: object): object => ({
      overlay: "1.0.0",
      info: { title: "", version: "1" },
      actions: [{ target: "$.paths.*.get.responses.*.content.*.schema", update }],
    });
    const project = committed({ "api.json": replying({ type: "string" }), "old.json": adding({ maxLength: 1 }) });
    git(project, "mv", "old.json", "new.json");
    project.write({ "new.json": adding({ maxLength: 2 }) });
    expect((await project.run("diff api.json --overlay new.json --against HEAD")).code).toBe(1);
  });

  test("with three dots, leaves out what the other branch has added", async () => {
    const project = committed({ "api.json": replying(values(1, 2)) });
    git(project, "branch", "mine");
    committed({ "api.json": replying(values(1)) }, project);
    git(project, "checkout", "mine");
    expect((await project.run("diff api.json --against main")).code).toBe(1);
    expect((await project.run("diff api.json --against main...")).stdout).toBe("No changes.\n");
  });

  test.each(["origin/main", "origin/main...", "HEAD~1"])(
    "in a shallow clone, names the command that fetches %s",
    async (name) => {
      const source = committed({ "api.json": replying(values(1)) });
      git(source, "checkout", "-b", "mine");
      committed({ "api.json": replying(values(1, 2)) }, source);
      const clone = new Project();
      git(clone, "clone", "--depth", "1", `file://${source.folder}`, ".");
      const { code, stderr } = await clone.run(`diff api.json --against ${name}`);
      expect([code, stderr]).toEqual([2, expect.stringContaining("[shallow-clone]")]);
      execFileSync("sh", ["-c", /git fetch.*/.exec(stderr)![0]], { cwd: clone.folder, stdio: "pipe" });
      expect((await clone.run(`diff api.json --against ${name}`)).code).toBe(1);
    },
  );

  test("bad input is exit 2", async () => {
    const project = committed({ "api.json": replying({ $ref: "gone.json" }) });
    project.write({ "api.json": replying({}) });
    const failures = {
      "diff api.json --against nowhere": /no revision "nowhere"[^]*git fetch/,
      "diff api.json --against=--output=x": /no revision/,
      "diff api.json --against HEAD": /In HEAD: .*gone\.json/,
      "diff api.json": /Name the old and the new/,
      "diff api.json api.json --against HEAD": /Name the old and the new/,
      "diff api.json api.json --accepted none.txt": /none\.txt: there is no such file/,
      "diff api.json api.json --accepted ..": /Cannot use .*: it is a folder/,
    };
    for (const [line, pattern] of Object.entries(failures))
      expect(await project.run(line)).toMatchObject({ code: 2, stderr: expect.stringMatching(pattern) });
    await expect(diff({ spec: "api.json" })).rejects.toThrow('Give either "old" or "against"');
  });
});

test("an accepted break passes until it changes, and an entry that is left is reported", async () => {
  const project = twoFiles(values(1), values(1, 2));
  expect((await project.run("diff old.json new.json")).code).toBe(1);
  expect(project.has("viewsmith.accepted")).toBe(false);
  expect((await project.run("diff old.json new.json --accept")).code).toBe(0);
  expect(project.read("viewsmith.accepted")).toMatch(/^#.*\n[\da-f]{8} GET \/a: The reply 200 now allows 2\..*\n$/);
  project.write({ "new.json": `\n\n${project.read("new.json")}` });
  expect(JSON.parse((await project.run("diff old.json new.json --json")).stdout)).toMatchObject({
    changes: [],
    accepted: [{ level: "breaking" }],
    warnings: [],
  });

  project.write({ "new.json": replying(values(1, 3)) });
  expect(await project.run("diff old.json new.json")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/viewsmith\.accepted:2: .*matches no change/),
  });
  project.write({ "viewsmith.accepted": "<<<<<<< HEAD\n" });
  expect((await project.run("diff old.json new.json")).code).toBe(2);
});

test("--strict fails on what is unsure", async () => {
  const project = twoFiles({ default: 1 }, { default: 2 });
  expect([
    (await project.run("diff old.json new.json")).code,
    (await project.run("diff old.json new.json --strict")).code,
  ]).toEqual([0, 1]);
});

describe("a description's text stays text", () => {
  const text = "\n::error::<img src=x> `a` [b](c) @team \u001B[2J";
  const hostile = (schema: object): object => ({ properties: { [text]: schema } });

  test("in the terminal and in annotations", async () => {
    const project = twoFiles(hostile(values(1)), hostile(values(1, text)));
    project.env = { GITHUB_ACTIONS: "true" };
    const { stdout } = await project.run("diff old.json new.json");
    expect(stdout.match(/^\s*::.*?::/gm)).toEqual([
      expect.stringMatching(/^::error file=new\.json,line=\d+,title=viewsmith%3A type-changed::$/),
    ]);
    expect(stdout).not.toContain("\u001B");
  });

  test("in Markdown", async () => {
    const { stdout } = await twoFiles(hostile(values(1)), hostile(values(1, text))).run(
      "diff old.json new.json --format markdown",
    );
    expect(stdout).toContain("### Breaking");
    expect(stdout.replace(/(`+).*?(?<!`)\1(?!`)/g, "")).not.toMatch(/[<@[`]/);
  });

  test("in a curl line", () => {
    const body = `@file '$(false)' \\n\r\n\u202E1 ${text}`;
    const line = curlLine({ method: "POST", target: "/a?b[c]=$(false)&d='", headers: { x: "`false`", y: "" }, body });
    const words = execFileSync("bash", ["-c", `curl() { printf '%s\\0' "$@"; }; ${line}`], { encoding: "utf8" });
    expect(line).toMatch(/^[ -~]*$/);
    expect(words.split("\0")).toEqual([
      "-g",
      "-X",
      "POST",
      "http://localhost:3000/a?b[c]=$(false)&d='",
      "-H",
      "x: `false`",
      "-H",
      "y;",
      "--data-raw",
      body,
      "",
    ]);
  });
});
