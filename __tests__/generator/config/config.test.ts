import { describing, Project } from "../cli/scratch-project.js";

const SPECS = { "a.json": describing("/a"), "b.json": describing("/b", "/c") };
const SEVERAL = {
  mocks: true,
  apis: { alpha: { spec: "a.json", out: "alpha" }, beta: { spec: "b.json", out: "beta", mocks: false } },
};

const withConfig = (config: object): Project => new Project({ ...SPECS, "viewsmith.config.json": config });

test("a configuration stands in for the arguments, and flags override it", async () => {
  const project = withConfig({ spec: "b.json", out: "api", importEnding: ".ts", filter: { excludeTags: ["c"] } });
  await project.run("generate");
  expect(project.read("api/routes.ts")).toContain("./views/b.ts");
  expect((await project.run("check")).code).toBe(0);
  await project.run("generate ./b.json --import-ending none --exclude-path /none");
  expect(project.read("api/routes.ts")).toContain('./views/b"');
  expect(project.has("api/views/c.ts")).toBe(false);
});

test("its paths are relative to its file, and those of flags to the working folder", async () => {
  const config = { spec: "../a.json", out: "src/api", baseClass: { name: "Base", from: "./src/base.js" } };
  const project = new Project({ ...SPECS, "service/settings.json": config });
  await project.run("generate --config service/settings.json --views views");
  expect(project.read("service/src/api/views/a.ts")).toContain('import { Base } from "../../base.js";');
  expect(project.read("views/a.ts")).toContain('"../service/src/api/views/a.js"');
});

test("it does not apply to another description, unless it is named", async () => {
  const project = withConfig({ spec: "a.json", out: "api", views: "views" });
  expect((await project.run("generate b.json --out other")).code).toBe(0);
  expect((await project.run("generate b.json")).code).toBe(2);
  expect((await project.run("generate a.json --no-config")).code).toBe(2);
  expect([project.has("api"), project.has("views")]).toEqual([false, false]);
  await project.run("generate b.json --config viewsmith.config.json");
  expect(project.has("views/b.ts")).toBe(true);
});

describe("several APIs", () => {
  test("share the defaults, and can be chosen by name or by description", async () => {
    const project = withConfig(SEVERAL);
    await project.run("generate --api alpha");
    expect([project.has("alpha/mocks.ts"), project.has("beta")]).toEqual([true, false]);
    expect((await project.run("check a.json")).code).toBe(0);
    expect((await project.run("check")).code).toBe(1);
    expect((await project.run("generate")).stdout).toMatch(/^alpha: 1 operation.*^beta: 2 operations/ms);
    expect([project.has("beta/index.ts"), project.has("beta/mocks.ts")]).toEqual([true, false]);
    expect(JSON.parse((await project.run("routes --json")).stdout)).toMatchObject([
      { api: "alpha", path: "/a" },
      { api: "beta", path: "/b" },
      { api: "beta", path: "/c" },
    ]);
  });

  test("none is written while one is broken", async () => {
    const project = withConfig(SEVERAL);
    project.write({ "b.json": "{" });
    expect((await project.run("generate")).code).toBe(2);
    expect(project.has("alpha")).toBe(false);
  });

  test.each([
    ["generate --api alpah", 'Did you mean "alpha"?'],
    ["generate --out same", '"alpha" and "beta" both write into same'],
    ["generate --views views", "both write into views"],
    ["serve", "--api alpha"],
  ])("%s is refused", async (line, message) => {
    expect(await withConfig(SEVERAL).run(line)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});

describe("mistakes", () => {
  const diagnosticsOf = async (project: Project): Promise<unknown> => {
    const { code, stdout } = await project.run("generate --json");
    expect(code).toBe(2);
    return JSON.parse(stdout).diagnostics;
  };

  test.each([
    [{ veiws: "v" }, '"veiws" is not an option.', 'Did you mean "views"?'],
    [{ output: "o" }, '"output" is not an option.', 'Did you mean "out"?'],
    [{ constructor: 1 }, '"constructor" is not an option.', expect.stringContaining("The options are spec, out")],
    [{ int64: "bigInt" }, '"int64" must be "number" or "bigint", not "bigInt".', 'Did you mean "bigint"?'],
    [{ overlays: "o.yaml" }, '"overlays" must be a list, not "o.yaml".', 'Did you mean ["o.yaml"]?'],
    [{ apis: { a: { filter: { tag: [] } } } }, '"apis.a.filter.tag" is not an option.', 'Did you mean "tags"?'],
    [{ strict: "yes" }, '"strict" must be true or false, not "yes".', undefined],
    [{ views: null }, '"views" must be a text that is not empty, not null.', undefined],
    [{ helpers: { a: 1 } }, '"helpers.a" must be a function, not 1.', undefined],
    [
      { extraFiles: [{ path: "p" }] },
      '"extraFiles.0.template" must be a text that is not empty, but it is missing.',
      undefined,
    ],
    [{ apis: {} }, '"apis" must name at least one API.', undefined],
    [[], "The configuration must be an object, not a list.", expect.stringContaining("apis")],
  ])("%j", async (config, message, hint) => {
    expect(await diagnosticsOf(withConfig(config))).toMatchObject([{ message, ...(hint && { hint }) }]);
  });

  test("all are named at once, each with its line", async () => {
    const project = withConfig({ apis: { a: { groupBy: "tag" }, b: { groupBy: "tags" } }, mock: true });
    expect(await diagnosticsOf(project)).toMatchObject([
      { file: "viewsmith.config.json", line: 7, excerpt: '      "groupBy": "tags"' },
      { line: 10, column: 3 },
    ]);
  });

  test.each([
    [{ "viewsmith.config.json": '{\n  "spec": "a",\n}' }, { line: 3 }],
    [{ "viewsmith.config.ts": "const a = 1;\nexport default { spec: ;" }, { file: "viewsmith.config.ts", line: 2 }],
    [
      { "viewsmith.config.ts": '\nthrow new Error("No secret");' },
      { line: 2, message: expect.stringContaining("No secret") },
    ],
    [{ "viewsmith.config.ts": 'export const spec = "a";' }, { message: "The configuration has no default export." }],
    [{ "viewsmith.config.js": "", "viewsmith.config.json": "{}" }, { code: "several-configs" }],
  ])("%j cannot be loaded", async (files, diagnostic) => {
    expect(await diagnosticsOf(new Project(files))).toMatchObject([diagnostic]);
  });
});

test("a TypeScript configuration brings helpers, extra files and a formatter, with no viewsmith installed", async () => {
  const project = new Project({
    ...SPECS,
    "mine/list.txt": "{{#each routes}}{{shout path}}{{/each}}",
    "shout.ts": "export const shout = (text: string): string => text.toUpperCase();",
    "viewsmith.config.ts": `import { defineConfig } from "viewsmith";
      import { shout } from "./shout.js";
      export default defineConfig({
        spec: "a.json", out: "api", templates: "mine", helpers: { shout },
        extraFiles: [{ template: "list.txt", path: "list.txt" }],
        format: async (content: string) => content + "// formatted\\n",
      });`,
  });
  expect(await project.run("generate")).toMatchObject({ code: 0, stderr: "" });
  expect(project.read("api/list.txt")).toBe("/A// formatted\n");
});
