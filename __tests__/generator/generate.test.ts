import { join } from "node:path";
import { check, generate, type GenerateOptions, routes, ViewsmithError } from "../../generator/index.js";
import { describing, Project } from "./cli/scratch-project.js";

test("generate, check and routes work relative to cwd, and read no configuration", async () => {
  const project = new Project({ "openapi.json": describing("/a"), "viewsmith.config.json": "not JSON" });
  const options = { spec: "openapi.json", out: "api", cwd: project.folder };
  expect(await check(options)).toMatchObject({
    current: false,
    changes: { missing: expect.arrayContaining(["api/index.ts"]) },
  });
  expect(project.has("api")).toBe(false);
  expect(await generate(options)).toMatchObject({ counts: { operations: 1, views: 1, schemas: 0 }, warnings: [] });
  expect((await check(options)).current).toBe(true);
  expect(await routes(options)).toEqual([{ method: "GET", path: "/a", operationId: "get_a", view: "AView" }]);
});

test.each([
  [{ spec: "openapi.json" }, '"out" must be a text that is not empty, but it is missing.'],
  [{ spec: "openapi.json", out: "api", groupby: "tag" }, '"groupby" is not an option.'],
  [{ spec: "missing.json", out: "api" }, "missing.json"],
])("%j throws a ViewsmithError", async (options, message) => {
  const failed = generate({ ...options, cwd: new Project().folder } as GenerateOptions);
  await expect(failed).rejects.toThrow(ViewsmithError);
  await expect(failed).rejects.toThrow(message);
});

test("the notes sample's committed code is current", async () => {
  const cwd = join(__dirname, "../../samples/notes");
  const result = await check({
    spec: "openapi.yaml",
    out: "src/api",
    views: "src/views",
    undeclared: "drop",
    dates: "date",
    nulls: "omit",
    legacyExports: false,
    strict: true,
    cwd,
  });
  expect(result).toMatchObject({ current: true, changes: { stale: [], missing: [], notices: [] } });
});
