/** Files that are written once, and are then the user's. */
import { describing, Project } from "./scratch-project.js";

function projectWith(options: object, files: Record<string, string> = {}): Project {
  const config = { spec: "openapi.json", out: "src/api", templates: "templates", ...options };
  return new Project({ "openapi.json": describing("/a"), "viewsmith.config.json": config, ...files });
}

describe("an extra file with startIn", () => {
  const skeleton = { "templates/test.hbs": "test.todo({{literal id}});\n" };
  const extra = { template: "test.hbs", each: "operation", startIn: "test", path: "{{file}}.test.ts" };

  test("is written while it is missing, and never changed or deleted", async () => {
    const project = projectWith({ extraFiles: [extra] }, skeleton);
    expect((await project.run("generate")).stdout).toContain("test/get-a.test.ts: started");
    expect(project.read("test/get-a.test.ts")).toBe('test.todo("get_a");\n');

    project.write({ "test/get-a.test.ts": "mine\n" });
    expect(await project.run("check")).toMatchObject({ code: 0 });
    project.write({ "openapi.json": describing("/b") });
    const { code, stdout, stderr } = await project.run("check");
    expect([code, stdout + stderr]).toEqual([1, expect.stringContaining("not started yet (1):\n  test/get-b.test.ts")]);
    await project.run("generate");
    expect([project.read("test/get-a.test.ts"), project.read("test/get-b.test.ts")]).toEqual([
      "mine\n",
      'test.todo("get_b");\n',
    ]);
  });

  test.each([
    [{ startIn: "src", path: "api/{{file}}.ts" }, "it lies in the output folder"],
    [{ path: "../{{file}}.ts" }, "could lead out of the folder of startIn"],
    [{ startIn: "src/views", path: "a.ts" }, "a view is started there"],
  ])("%j is refused, and nothing is written", async (change, message) => {
    const project = projectWith({ views: "src/views", extraFiles: [{ ...extra, ...change }] }, skeleton);
    const before = project.files();
    expect(await project.run("generate")).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
    expect(project.files()).toEqual(before);
  });
});

test.each([
  ["@shop/api", "@shop/api/views/a.js", "@shop/api/index.js"],
  ["#api/*", "#api/views/a", "#api/index"],
])("starters import the output as %s, below their licence", async (outPackage, view, index) => {
  const project = projectWith(
    { views: "src/views", outPackage },
    { "templates/partials/starter-header.hbs": "// SPDX-License-Identifier: MIT" },
  );
  expect(await project.run("generate")).toMatchObject({ code: 0, stderr: "" });
  const more = describing("/a", "/b");
  more.paths["/a"] = { ...more.paths["/a"], delete: { responses: { 204: { description: "Gone" } } } };
  project.write({ "openapi.json": more });
  expect(await project.run("generate")).toMatchObject({ code: 0, stderr: "" });

  const [a, registry] = [project.read("src/views/a.ts"), project.read("src/views/index.ts")];
  for (const text of [a, registry]) expect(text).toMatch(/^\/\/ SPDX-License-Identifier: MIT\nimport /);
  expect(a).toContain("override async delete(");
  expect(a.match(/(?<=from ")[^"]+/g)).toEqual(["viewsmith/runtime", view]);
  expect(registry.match(/(?<=from ")[^"]+/g)).toEqual([index, "./a.js", "./b.js"]);
  expect(await project.run("check")).toMatchObject({ code: 0 });
});
