import { describing, Project } from "./scratch-project.js";

test("it finds the folders in the configuration, and prints text or a page", async () => {
  const project = new Project({
    "openapi.json": describing("/a"),
    "viewsmith.config.json": { spec: "openapi.json", out: "api", views: "views" },
  });
  await project.run("generate");
  expect((await project.run("explain AView")).stdout).toMatch(/extends AViewBase +api\/views\/a.ts/);
  expect((await project.run("explain /a --html")).stdout).toMatch(/^<!doctype html>/i);
  expect((await project.run("explain Nothing")).code).toBe(2);
});
