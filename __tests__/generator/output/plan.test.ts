import { mkdirSync, statSync, symlinkSync } from "node:fs";
import fc from "fast-check";
import { digest, formatManifest, parseManifest, staysInside } from "../../../generator/output/manifest.js";
import { isCurrent } from "../../../generator/output/plan.js";
import { HEADER, output, Scratch } from "./scratch.js";

const MANIFEST = "api/.viewsmith-manifest";
const FIRST = output({ "index.ts": "index", "views/a.ts": "a", "views/b.ts": "b", "schemas/s.ts": "s" });
const SECOND = output({ "index.ts": "index", "views/a.ts": "a, changed", "views/c.ts": "c" });

async function generated(rendered = FIRST): Promise<Scratch> {
  const project = new Scratch();
  await project.generate(rendered);
  return project;
}

describe("generating", () => {
  test("planning writes nothing, and a second run finds nothing to do", async () => {
    const project = new Scratch();
    expect(isCurrent(await project.plan(FIRST))).toBe(false);
    expect(project.tree()).toEqual({});
    await project.generate(FIRST);
    const plan = await project.plan(FIRST);
    expect([isCurrent(plan), plan.changes, plan.manifest.change, plan.notices]).toEqual([true, [], undefined, []]);
  });

  test("rewrites only what changed, and ends as a first run would", async () => {
    const project = await generated();
    const { ino, mtimeMs } = statSync(project.at("api/index.ts"));
    expect(await project.generate(SECOND)).toMatchObject({
      stale: ["api/.gitattributes", "api/routes.ts", "api/views/a.ts"],
      missing: ["api/views/c.ts"],
      leftOver: ["api/schemas/s.ts", "api/views/b.ts"],
      edited: [],
      unchanged: 1,
    });
    expect(statSync(project.at("api/index.ts"))).toMatchObject({ ino, mtimeMs });
    expect(project.has("api/schemas")).toBe(false);
    expect(project.tree()).toEqual((await generated(SECOND)).tree());
  });

  test("a CRLF checkout is not drift, and its stale files are not taken for edited", async () => {
    const project = await generated();
    for (const [path, text] of Object.entries(project.tree())) project.write(path, text.replaceAll("\n", "\r\n"));
    const plan = await project.plan(FIRST);
    expect([plan.changes, plan.manifest.change]).toEqual([[], undefined]);
    expect(await project.generate(SECOND)).toMatchObject({ edited: [], notices: [] });
    expect([project.has("api/views/b.ts"), project.has(".viewsmith")]).toEqual([false, false]);
  });

  test("a file and a folder can take each other's place", async () => {
    const project = await generated(output({ x: "file" }));
    await project.generate(output({ "x/y.ts": "inner" }));
    expect(project.read("api/x/y.ts")).toContain("inner");
    await project.generate(output({ x: "file" }));
    expect(project.read("api/x")).toContain("file");
  });

  test.each([["../x.ts"], ["/x.ts"], ["a.ts", "A.ts"], ["a", "a/b.ts"], [".viewsmith-manifest"], [".git/config"]])(
    "refuses to generate %s",
    async (...paths) => {
      const rendered = output(Object.fromEntries(paths.map((path) => [path, "x"])));
      await expect(new Scratch().plan(rendered)).rejects.toMatchObject({ diagnostics: [{ code: "bad-output-path" }] });
    },
  );

  test("marks the generated files for git, and none of the user's beside them", async () => {
    const project = await generated(output({ "views/a.ts": "a", "odd [1].md": "x" }));
    expect(project.read("api/.gitattributes").split("\n").slice(2, -1)).toEqual([
      '"/odd \\\\[1].md" linguist-generated gitlab-generated',
      "/.gitattributes linguist-generated gitlab-generated merge=union",
      "/.viewsmith-manifest linguist-generated gitlab-generated merge=union",
      "/routes.ts linguist-generated gitlab-generated merge=union",
      "/views/** linguist-generated gitlab-generated",
    ]);
  });
});

describe("files that are not ours", () => {
  test("are never overwritten, and all are named at once", async () => {
    const project = new Scratch({ "api/index.ts": "mine", "api/views/a.ts": "", "api/views/b.ts/inner": "mine" });
    await expect(project.plan(FIRST)).rejects.toMatchObject({
      diagnostics: ["api/index.ts", "api/views/a.ts", "api/views/b.ts"].map((file) => ({ code: "foreign-file", file })),
    });
  });

  test("stay when everything around them goes", async () => {
    const project = await generated();
    project.write("api/schemas/mine.ts", "mine");
    expect((await project.generate(SECOND)).notices).toEqual([]);
    expect(project.tree("api/schemas")).toEqual({ "mine.ts": "mine" });
  });

  test("the user's own .gitattributes is kept, with a notice", async () => {
    const project = new Scratch({ "api/.gitattributes": "* text\n" });
    expect((await project.generate(FIRST)).notices).toMatchObject([{ code: "own-attributes" }]);
    expect([project.read("api/.gitattributes"), isCurrent(await project.plan(FIRST))]).toEqual(["* text\n", true]);
  });

  test.each(["api/views", "api/index.ts", MANIFEST])("nothing is written through a link at %s", async (path) => {
    const project = await generated();
    project.write("elsewhere/file", "mine");
    project.remove(path);
    symlinkSync(project.at(path === "api/views" ? "elsewhere" : "elsewhere/file"), project.at(path));
    await expect(project.plan(SECOND)).rejects.toMatchObject({ diagnostics: [{ code: "foreign-file", file: path }] });
  });

  test("the output folder itself may be a link, but not a file", async () => {
    const project = new Scratch();
    mkdirSync(project.at("real"));
    symlinkSync(project.at("real"), project.at("api"));
    await project.generate(FIRST);
    await project.generate(SECOND);
    expect(project.tree("real")).toEqual((await generated(SECOND)).tree("api"));
    await expect(new Scratch({ api: "x" }).plan(FIRST)).rejects.toThrow("The output folder api is a file");
  });
});

describe("files edited by hand", () => {
  test.each([
    ["a view", "api/views/a.ts", (text: string) => `${text}// mine\n`],
    ["a view, without its header", "api/views/a.ts", () => "// mine\n"],
    ["a comment in a shared file", "api/routes.ts", (text: string) => text.replace("};", "  // mine\n};")],
    ["an entry of a shared file", "api/routes.ts", (text: string) => text.replace("[1,", "['mine',")],
    ["an attribute", "api/.gitattributes", (text: string) => `${text}/mine -diff\n`],
  ])("%s is replaced after a copy is saved", async (_, file, change) => {
    const project = await generated();
    const pristine = project.tree("api");
    project.edit(file, change);
    const mine = project.read(file);
    const { edited, copies } = await project.generate(FIRST);
    expect(edited).toEqual([file]);
    expect(project.read(copies[0]!.copy)).toBe(mine);
    expect(project.read(".viewsmith/.gitignore")).toBe("*\n");
    expect(project.tree("api")).toEqual(pristine);
  });

  test("a second edit does not replace the copy of the first", async () => {
    const project = await generated();
    for (const line of ["one", "two"]) {
      project.edit("api/index.ts", (text) => text + line);
      await project.generate(FIRST);
    }
    const copies = Object.values(project.tree(".viewsmith/replaced"));
    expect(copies.toSorted()).toEqual([`${HEADER}index\none`, `${HEADER}index\ntwo`]);
  });

  test("an entry that could be anyone's is saved too", async () => {
    const project = await generated();
    project.edit("api/routes.ts", (text) => text.replace("};", "  mine: 1,\n};"));
    await project.generate(FIRST);
    expect(Object.values(project.tree(".viewsmith/replaced"))).toEqual([expect.stringContaining("mine: 1")]);
  });

  test("an edited left-over stays, and is reported until it is dealt with", async () => {
    const project = await generated();
    project.edit("api/views/b.ts", (text) => `${text}// mine\n`);
    expect((await project.generate(SECOND)).notices).toMatchObject([{ code: "edited-left-over" }]);
    expect(project.read("api/views/b.ts")).toContain("// mine");
    const plan = await project.plan(SECOND);
    expect([isCurrent(plan), plan.notices]).toMatchObject([true, [{ code: "stray-file", file: "api/views/b.ts" }]]);
  });
});

describe("the manifest", () => {
  test("has a format, then each file's path and digest, sorted", async () => {
    const text = (await generated(output({ "views/a.ts": "a" }))).read(MANIFEST);
    expect(text.replace(/^#.*\n/, "").replace(/[0-9a-f]{16}/g, "#")).toBe(
      "format 2\n\n.gitattributes:\n  shared:#\n\nroutes.ts:\n  shared:#\n\nviews/a.ts:\n  #\n\n# End\n",
    );
  });

  test("a new path adds its entry and changes no other", async () => {
    const [before, after] = await Promise.all([
      generated(output({ "views/a.ts": "a" })),
      generated(output({ "views/a.ts": "a", "views/b.ts": "b" })),
    ]);
    const entry = `views/b.ts:\n  ${digest(`${HEADER}b\n`)}\n\n`;
    expect(after.read(MANIFEST)).toBe(before.read(MANIFEST).replace("# End", `${entry}$&`));
  });

  describe("of format 1", () => {
    async function older(): Promise<Scratch> {
      const project = await generated();
      project.edit(MANIFEST, (text) =>
        text.replace("format 2", "format 1").replaceAll(":\n  ", " ").replaceAll("\n\n", "\n").replace("# End\n", ""),
      );
      return project;
    }

    test("is no drift, and generating migrates it", async () => {
      const project = await older();
      expect(isCurrent(await project.plan(FIRST))).toBe(true);
      await project.generate(FIRST);
      expect(project.tree()).toEqual((await generated()).tree());
    });

    test("still tells stale files from edited ones", async () => {
      const project = await older();
      project.edit("api/views/b.ts", (text) => `${text}// mine\n`);
      project.edit("api/routes.ts", (text) => text.replace("};", '  "/x": import("./index.js"),\n};'));
      expect(await project.generate(SECOND)).toMatchObject({
        stale: expect.arrayContaining(["api/views/a.ts"]),
        edited: ["api/routes.ts"],
      });
      expect([project.has("api/views/b.ts"), project.has("api/schemas/s.ts")]).toEqual([true, false]);
    });
  });

  test("holds any path", () => {
    const paths = fc.array(fc.string({ unit: fc.constantFrom(...'a/. "#é\u2028'), minLength: 1 }).filter(staysInside));
    fc.assert(
      fc.property(paths, (list) => {
        const entries = new Map(list.map((path) => [path, new Set([digest(path)])]));
        expect(parseManifest(formatManifest(entries), "manifest")).toMatchObject({
          entries,
          refused: [],
          isTidy: true,
        });
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  test("of a newer format is an error", async () => {
    const project = await generated();
    project.edit(MANIFEST, (text) => text.replace("format 2", "format 3"));
    await expect(project.plan(FIRST)).rejects.toThrow(/^api\/.viewsmith-manifest:2: .*newer viewsmith.*format 3/);
  });

  test("cannot have anything outside the output folder deleted", async () => {
    const project = await generated();
    project.write("outside/keep.ts", "mine");
    symlinkSync(project.at("outside"), project.at("api/folder-link"));
    symlinkSync(project.at("outside/keep.ts"), project.at("api/file-link"));
    const refused = ["../outside/keep.ts", "views/../../outside/keep.ts", project.at("outside/keep.ts"), "..\\x", "."];
    const lines = [...refused, "folder-link/keep.ts", "file-link", "views"].map(
      (path) => `${path} ${digest("mine")}\n`,
    );
    project.edit(MANIFEST, (text) => text + lines.join(""));
    const { notices, leftOver } = await project.generate(FIRST);
    expect([notices.length, leftOver]).toEqual([refused.length, []]);
    expect([project.read("outside/keep.ts"), project.read("api/file-link")]).toEqual(["mine", "mine"]);
    expect(project.read(MANIFEST)).toBe((await generated()).read(MANIFEST));
  });

  test("when missing, it is written again; left-overs are named but not deleted", async () => {
    const project = await generated();
    project.remove(MANIFEST);
    expect(isCurrent(await project.plan(FIRST))).toBe(false);
    const { notices } = await project.generate(SECOND);
    expect(notices).toMatchObject([{ code: "stray-file", file: "api/views/b.ts" }]);
    expect(project.tree("api")).toMatchObject((await generated(SECOND)).tree("api"));
    expect(project.has("api/views/b.ts")).toBe(true);
  });

  test("with conflict markers it is drift, and both sides' files are ours", async () => {
    const project = await generated();
    project.edit(MANIFEST, (text) =>
      text.replace(/(views\/a.*\n.*\n\n)(views\/b.*\n.*\n)/, "<<<<<<< a\n$1=======\n$2>>>>>>> b\n"),
    );
    expect(isCurrent(await project.plan(FIRST))).toBe(false);
    await project.generate(SECOND);
    expect(project.tree()).toEqual((await generated(SECOND)).tree());
  });

  test("what a union merge leaves is no drift and is not rewritten, until the next change tidies it", async () => {
    const project = await generated();
    // Both branches changed these two files, so they have two digests, and neither is theirs.
    project.edit(MANIFEST, (text) =>
      text.replace(/(views\/[ab]\.ts:\n).*\n/g, `$1  ${digest("ours")}\n  ${digest("theirs")}\n`),
    );
    project.edit("api/routes.ts", (text) => text.replace(/( {2}.*\n)( {2}.*\n)/, "$2$1"));
    const merged = project.tree();
    expect(isCurrent(await project.plan(FIRST))).toBe(true);
    await project.generate(FIRST);
    expect(project.tree()).toEqual(merged);
    expect(await project.generate(SECOND)).toMatchObject({ edited: [], notices: [] });
    expect(project.tree("api")).toEqual((await generated(SECOND)).tree("api"));
  });

  test("one side's digest, chosen to end a conflict, is corrected", async () => {
    const project = await generated();
    project.edit(MANIFEST, (text) => text.replace(/(views\/a\.ts:\n).*\n/, `$1  ${digest("ours")}\n`));
    await project.generate(FIRST);
    expect(project.tree()).toEqual((await generated()).tree());
  });

  test.each([
    ["moved out of its list", (text: string) => text.replace(/( {2}.*\n)(\};\n)/, "$2$1")],
    ["there twice", (text: string) => text.replace(/ {2}.*\n/, "$&$&")],
    ["gone", (text: string) => text.replace(/ {2}.*\n/, "")],
  ])("an entry that is %s is drift", async (_, change) => {
    const project = await generated();
    project.edit("api/routes.ts", change);
    expect(isCurrent(await project.plan(FIRST))).toBe(false);
  });
});
