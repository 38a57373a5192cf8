import { describing, Project } from "../cli/scratch-project.js";

const content = { "application/json": { schema: { $ref: "../../common/money.json" } } };
const SHOP = {
  "common/money.json": { type: "integer" },
  "apps/shop/openapi.json": {
    ...describing(),
    paths: { "/price": { get: { responses: { 200: { description: "It", content } } } } },
  },
  "apps/shop/viewsmith.config.json": { spec: "openapi.json", out: "src/api" },
  "apps/shop/src/deep/file.ts": "",
};

function within(folder: string, files: Record<string, string | object>): Project {
  const project = new Project({ ...SHOP, ...files });
  project.cwd = project.at(folder);
  return project;
}

test.each([{ "package.json": { workspaces: ["apps/*"] } }, { "pnpm-workspace.yaml": "packages: [apps/*]" }])(
  "the configuration is found from a subfolder, and references reach all of the workspace: %j",
  async (root) => {
    const project = within("apps/shop/src/deep", root);
    expect(await project.run("generate")).toMatchObject({ code: 0, stderr: "" });
    expect(project.has("apps/shop/src/api/schemas/money.ts")).toBe(true);
    project.cwd = project.at("apps/shop");
    expect((await project.run("check")).code).toBe(0);
  },
);

test.each([{}, { "package.json": { workspaces: [] }, "apps/shop/.git": "" }])(
  "references do not leave a folder that is in no workspace of its repository: %j",
  async (files) => {
    expect((await within("apps/shop", files).run("generate")).stderr).toContain("outside-reference");
  },
);

test("the search ends at a repository's root", async () => {
  const project = within("apps/shop/src/deep", { "apps/shop/src/.git": "" });
  expect((await project.run("generate")).stderr).toContain("No description is given");
});

test("init, and a command that names its description, ignore a configuration further up", async () => {
  const project = within("apps/shop/src/deep", {});
  expect((await project.run("generate ../../openapi.json")).stderr).toContain("No output folder");
  expect((await project.run("init")).code).toBe(0);
  expect([project.has("apps/shop/src/deep/src/api"), project.has("apps/shop/src/api")]).toEqual([true, false]);
});
