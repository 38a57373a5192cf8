/** The two shipped presets, with the real TanStack Query and MSW. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { Project, ROOT } from "../hosts/project.js";

const project = new Project("module", ["msw", "@tanstack/query-core"]);

beforeAll(() => {
  cpSync(join(__dirname, "shop"), project.folder, { recursive: true });
  project.run(process.execPath, join(ROOT, "dist/cli/main.js"), "generate", "--strict");
});
afterAll(() => project.remove());

test("queries and mutations run against the handlers", () => {
  project.compile({ module: "nodenext", declaration: true, exactOptionalPropertyTypes: true, noUnusedLocals: true });
  expect(project.run(process.execPath, "--test-reporter=tap", "dist/main.js")).toMatch(/# pass 6\n# fail 0/);
});

test("a plain call loads nothing of either preset", () => {
  const { metafile } = buildSync({
    absWorkingDir: project.folder,
    entryPoints: ["src/client/index.ts"],
    bundle: true,
    write: false,
    metafile: true,
  });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs).toContain("src/client/operations/get-order.ts");
  expect(inputs.filter((path) => /tanstack|msw|mock-api/.test(path))).toEqual([]);
});
