import { rmSync } from "node:fs";
import { generate } from "../../../generator/index.js";
import { describing, Project } from "../cli/scratch-project.js";

const FOOTER = "partials/view-footer.hbs";

/** An installed package whose preset has these options, and these files in its templates folder. */
function installed(name: string, options: object, templates: Record<string, string> = {}): Record<string, string> {
  const folder = Object.keys(templates).length > 0 ? { templates: "tpl" } : {};
  return {
    [`node_modules/${name}/package.json`]: JSON.stringify({ type: "module", exports: { import: "./preset.js" } }),
    [`node_modules/${name}/preset.js`]: `export default ${JSON.stringify({ ...folder, ...options })};`,
    ...Object.fromEntries(Object.entries(templates).map(([file, text]) => [`node_modules/${name}/tpl/${file}`, text])),
  };
}

const using = (options: object, files: Record<string, string | object> = {}): Project =>
  new Project({
    "openapi.json": describing("/orders", "/users"),
    "viewsmith.config.json": { spec: "openapi.json", out: "api", ...options },
    ...files,
  });

async function generated(...given: Parameters<typeof using>): Promise<Project> {
  const project = using(...given);
  expect(await project.run("generate --strict")).toMatchObject({ code: 0, stderr: "" });
  return project;
}

describe("layers", () => {
  test("super leads down through the project, the presets and the built-in template", async () => {
    const wrapping = (name: string): Record<string, string> => ({ "view.hbs": `{{> super}}\n// ${name}\n` });
    const project = await generated(
      { extends: ["a", "b"], templates: "mine" },
      {
        ...installed("base", {}, wrapping("base")),
        ...installed("a", { extends: ["base"] }, wrapping("a")),
        ...installed("b", { extends: ["base"] }, wrapping("b")),
        "mine/view.hbs": wrapping("mine")["view.hbs"]!,
      },
    );
    expect(project.read("api/views/orders.ts")).toMatch(
      /class OrdersViewBase[^]*\n\}\n\/\/ base\n\/\/ a\n\/\/ b\n\/\/ mine\n$/,
    );
  });

  test("a mistake is placed in the layer that has it", async () => {
    const project = using(
      { extends: ["a"], templates: "mine" },
      { ...installed("a", {}, { [FOOTER]: "\n{{nme}}" }), [`mine/${FOOTER}`]: "{{> super}}" },
    );
    expect((await project.run("generate")).stderr).toContain(`node_modules/a/tpl/${FOOTER}:2`);
  });

  test("a preset's templates that the project does not use are not judged", async () => {
    const optIn = { "a.hbs": "{{theirHelper id}}", "b.hbs": "{{#if", "partials/c.hbs": "{{> theirs}}" };
    const project = await generated({ extends: ["a"] }, installed("a", {}, optIn));
    const config = { spec: "openapi.json", out: "api", extends: ["a"], extraFiles: [{ template: "a.hbs", path: "a" }] };
    project.write({ "viewsmith.config.json": config });
    expect((await project.run("generate")).stderr).toContain("no helper called theirHelper");
  });

  test("hiding a preset's hook is a warning, which can be ignored", async () => {
    const files = { ...installed("a", {}, { [FOOTER]: "// guard" }), [`mine/${FOOTER}`]: "// mine" };
    expect(await using({ extends: ["a"], templates: "mine" }, files).run("check --strict")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("hides what a puts there"),
    });
    const project = await generated({ extends: ["a"], templates: "mine", ignoreWarnings: ["hidden-hook"] }, files);
    expect(project.read("api/views/orders.ts")).not.toContain("// guard");
  });

  test("super needs a layer below, unless it is a block or a partial of the user's", async () => {
    const extra = { templates: "mine", extraFiles: [{ template: "a.hbs", path: "a" }] };
    expect((await using(extra, { "mine/a.hbs": "{{> super}}" }).run("generate")).stderr).toContain("No layer below");
    expect((await generated(extra, { "mine/a.hbs": "{{#> super}}none{{/super}}" })).read("api/a")).toBe("none");
    const own = { [`mine/${FOOTER}`]: "{{> super}}", "mine/partials/super.hbs": "// own\n" };
    expect((await generated({ templates: "mine" }, own)).read("api/views/orders.ts")).toContain("// own");
  });
});

describe("options", () => {
  test("later ones win, helpers merge, extra files add up, and written folders are the project's", async () => {
    const project = await generated(
      {
        out: undefined,
        extends: ["./company/preset.ts", "a"],
        mocks: false,
        templates: "mine",
        extraFiles: [{ template: "own.hbs", path: "own" }],
      },
      {
        "company/preset.ts": `import { defineConfig } from "viewsmith";
          export default defineConfig({
            out: "src/api", mocks: true, importEnding: "", templates: "tpl", helpers: { shout: (text: string) => text + "!" },
            extraFiles: [{ template: "note.hbs", path: "note", startIn: "notes" }],
          });`,
        "company/tpl/note.hbs": "{{title}}",
        "mine/own.hbs": "{{shout title}}",
        ...installed("a", { importEnding: ".ts" }),
      },
    );
    expect([project.read("src/api/own"), project.read("notes/note")]).toEqual(["Shop!", "Shop"]);
    expect([project.has("src/api/mocks.ts"), project.read("src/api/index.ts").includes("./routes.ts")]).toEqual([
      false,
      true,
    ]);
  });

  test("an API's presets lie over the common ones, and the library takes them too", async () => {
    const files = {
      ...installed("a", {}, { [FOOTER]: "// a" }),
      ...installed("b", {}, { [FOOTER]: "{{> super}}\n// b" }),
    };
    const apis = { one: { out: "one" }, two: { out: "two", extends: ["b"] } };
    const project = await generated({ out: undefined, extends: ["a"], apis }, files);
    await generate({ cwd: project.folder, spec: "openapi.json", out: "three", extends: ["a", "b"] });
    const footers = ["one", "two", "three"].map((out) => project.read(`${out}/views/orders.ts`).split("}\n").at(-1));
    expect(footers).toEqual(["// a\n", "// a\n// b\n", "// a\n// b\n"]);
  });

  test.each([
    ["nowhere", {}, "The preset nowhere cannot be found"],
    ["viewsmith/presets/tanstack", {}, "viewsmith ships viewsmith/presets/msw and"],
    ["a", { ...installed("a", { extends: ["b"] }), ...installed("b", { extends: ["a"] }) }, "in a circle"],
    ["a", installed("a", { template: "x" }), "node_modules/a/preset.js:1"],
    ["a", installed("a", { apis: {} }), 'cannot have "apis"'],
    ["a", installed("a", { templates: "gone" }), "It belongs to a"],
    [
      "a",
      installed("a", { baseClass: { name: "Base", from: "./base.js" } }),
      "the name by which the package exports it",
    ],
  ])("%s is refused: %#", async (name, files, message) => {
    const project = using({ extends: [name] }, files);
    expect(await project.run("generate")).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
    expect(project.has("api")).toBe(false);
  });
});

describe("extra files", () => {
  const TAGS = "{{name}} ({{description}}):{{#each operations}} {{id}}{{/each}}";

  test.each(["out", "client"])("for each tag in %s, with distinct names and the untagged ones", async (into) => {
    const get = (operationId: string, ...tags: string[]) => ({ get: { operationId, tags, responses: {} } });
    const paths = { "/a": get("a", "Pet Store", "index"), "/b": get("b", "pet-store", "index"), "/c": get("c") };
    const project = using(
      {
        out: undefined,
        [into]: "api",
        templates: "mine",
        extraFiles: [{ template: "t.hbs", each: "tag", into, path: "t/{{file}}" }],
      },
      { "openapi.json": { ...describing(), tags: [{ name: "index", description: "All" }], paths }, "mine/t.hbs": TAGS },
    );
    await project.run("generate");
    expect(
      Object.entries(project.files())
        .filter(([name]) => name.startsWith("api/t/"))
        .sort(),
    ).toEqual([
      ["api/t/default", "default (): c"],
      ["api/t/index-tag", "index (All): a b"],
      ["api/t/pet-store", "Pet Store (): a"],
      [expect.stringMatching(/^api\/t\/pet-store-[\da-f]{6}$/), "pet-store (): b"],
    ]);
  });

  test("in a client they see its contexts, may be started, and go with their operation", async () => {
    const hook = { template: "h.hbs", each: "operation", into: "client", path: "h/{{file}}.ts" };
    const project = await generated(
      { client: "web", templates: "mine", extraFiles: [hook, { ...hook, startIn: "own" }] },
      { "mine/h.hbs": "// {{functionName}}" },
    );
    expect([project.read("web/h/get-users.ts"), project.has("api/h")]).toEqual(["// getUsers", false]);
    expect(JSON.parse((await project.run("templates context --template h.hbs")).stdout).functionName).toBe("getOrders");
    project.write({ "openapi.json": describing("/orders") });
    await project.run("generate");
    expect([project.has("web/h/get-users.ts"), project.has("own/h/get-users.ts")]).toEqual([false, true]);
  });

  test("one without its folder is a warning, and so is a preset none of whose files has one", async () => {
    const [server, client] = [undefined, "client"].map((into) => ({ template: "a.hbs", path: "a", into }));
    const own = using(
      { out: undefined, client: "web", templates: "mine", extraFiles: [server] },
      { "mine/a.hbs": "a" },
    );
    expect(await own.run("generate")).toMatchObject({ code: 0, stderr: expect.stringContaining('into: "client"') });
    const preset = (...extraFiles: unknown[]) => installed("a", { extraFiles }, { "a.hbs": "a" });
    expect((await using({ extends: ["a"] }, preset(client)).run("generate")).stderr).toContain(
      "files of a are skipped",
    );
    await generated({ extends: ["a"] }, preset(server, client));
  });
});

describe("ejecting", () => {
  const PAGE = "node_modules/a/tpl/page.hbs";
  const LINES = "one\ntwo\nthree\nfour\nfive\n";

  async function ejected(yours: string, theirs: string): Promise<Project> {
    const project = using(
      { extends: ["a"], templates: "mine" },
      installed("a", { extraFiles: [{ template: "page.hbs", path: "page" }] }, { "page.hbs": LINES }),
    );
    expect((await project.run("templates eject page")).stdout).toBe("Created mine/page.hbs\n");
    project.write({ "mine/page.hbs": yours, [PAGE]: theirs });
    return project;
  }

  test("after an upgrade, diff keeps the two sides' changes apart", async () => {
    const project = await ejected(LINES.replace("one", "mine"), LINES.replace("five", "theirs"));
    const [theirs, yours] = (await project.run("templates diff")).stdout.split("What you have changed");
    expect([theirs, yours].map((part) => part!.match(/^[-+]\w+$/gm))).toEqual([
      ["-five", "+theirs"],
      ["-one", "+mine"],
    ]);
  });

  test.each([
    [
      "mine\ntwo\nthree\nfour\nfive\n",
      "one\ntwo\nthree\nnew\nfour\nfive\nsix",
      "mine\ntwo\nthree\nnew\nfour\nfive\nsix",
    ],
    ["zero\none\ntwo\nthree\nfive\n", "one\nthree\nfive\n", "zero\none\nthree\nfive\n"],
    [LINES, "", ""],
  ])("update merges %j with %j", async (yours, theirs, merged) => {
    const project = await ejected(yours, theirs);
    expect((await project.run("templates update")).code).toBe(0);
    expect(project.read("mine/page.hbs")).toBe(merged);
    expect((await project.run("templates diff")).stdout).not.toContain("since");
  });

  test("update leaves a conflict to you, until you say that it is done", async () => {
    const project = await ejected(LINES.replace("two", "mine"), LINES.replace("two", "theirs"));
    expect((await project.run("templates update")).code).toBe(1);
    expect(project.read("mine/page.hbs")).toContain("mine");
    await project.run("templates update page --done");
    expect((await project.run("templates diff")).stdout).toMatch(/^-theirs\n\+mine$/m);
  });

  test("a copy whose original is gone is named by diff and update", async () => {
    const project = await ejected(LINES, LINES);
    expect((await project.run("templates list")).stdout).toMatch(/^page.hbs +a, overridden/m);
    project.write({ "node_modules/a/tpl/sheet.hbs": LINES });
    rmSync(project.at(PAGE));
    const stdout = expect.stringContaining("mine/page.hbs was ejected from a template that no longer exists");
    expect(await project.run("templates diff")).toMatchObject({ code: 0, stdout });
    expect(await project.run("templates update")).toMatchObject({ code: 1, stdout });
  });

  test("a copy that you have turned into a wrapper is neither compared nor merged", async () => {
    const project = await ejected("{{> super}}\nmine\n", LINES.replace("two", "theirs"));
    expect((await project.run("templates diff")).stdout).toBe(
      "mine/page.hbs includes the original, and so follows it.\n",
    );
    expect((await project.run("templates update")).code).toBe(0);
  });

  test("ejecting a preset's wrappers does not change the output", async () => {
    const wrapper = "{{> super}}\n// {{shout 'a'}}\n";
    const project = using(
      { extends: ["a"], templates: "mine" },
      {
        ...installed("a", {}, { "view.hbs": wrapper, "partials/header.hbs": wrapper }),
        "node_modules/a/preset.js": 'export default { templates: "tpl", helpers: { shout: (a) => a.toUpperCase() } };',
        "mine/.keep": "",
      },
    );
    await project.run("generate");
    await project.run("templates eject view header");
    expect(project.read("mine/view.hbs")).toBe("{{> super}}\n");
    expect((await project.run("check")).code).toBe(0);
  });

  test("update does not merge a wrapper into a copy, where it would include itself", async () => {
    const project = using({ extends: ["a"], templates: "mine" }, installed("a", {}, { "view.hbs": LINES }));
    await project.run("templates eject view");
    project.write({ "node_modules/a/tpl/view.hbs": "{{> super}}\n// a\n" });
    expect((await project.run("templates update")).code).toBe(1);
    expect(project.read("mine/view.hbs")).toBe(LINES);
  });

  test("a hook that a preset fills is wrapped, and an installed folder is never written to", async () => {
    const project = using(
      { extends: ["a"], templates: "mine" },
      installed("a", {}, { [FOOTER]: "// a", "opt-in.hbs": "" }),
    );
    await project.run("templates eject view-footer");
    expect(project.read(`mine/${FOOTER}`)).toBe("{{> super}}\n");
    expect((await project.run("templates list")).stdout).toMatch(/^partials\/view-footer.hbs +a, overridden/m);
    rmSync(project.at("viewsmith.config.json"));
    expect((await project.run("templates eject header --templates node_modules/a/tpl")).code).toBe(2);
    expect((await project.run("generate openapi.json --out api --templates node_modules/a/tpl")).code).toBe(0);
  });
});
