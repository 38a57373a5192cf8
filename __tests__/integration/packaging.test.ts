import { cpSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { Project, ROOT } from "./hosts/project.js";
import { toolCommand } from "./tools/tools.js";

const MANIFESTS = { generator: ROOT, runtime: join(ROOT, "runtime") };
const manifestOf = (folder: string) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

const ONE_VIEW = `
import { createApp } from "./api/index.js";
import { OrdersViewBase } from "./api/views/orders.js";

class OrdersView extends OrdersViewBase {
  post({ body }) {
    return { status: 201, body: { id: 1, status: "open", qty: body.qty, note: "" } };
  }
}
export const app = createApp({ views: { "/orders": OrdersView } });
`;

let project: Project;
const tarballs: Record<string, string> = {};

beforeAll(() => {
  project = new Project("module");
  for (const [name, folder] of Object.entries(MANIFESTS)) {
    const packed = project.run("npm", "pack", folder, "--ignore-scripts", "--silent");
    tarballs[name] = join(project.folder, /\S+\.tgz/.exec(packed)![0]);
  }
});
afterAll(() => project?.remove());

describe.each(Object.keys(MANIFESTS))("the %s's package", (name) => {
  test("passes publint", () => {
    expect(project.run(toolCommand("publint"), "run", tarballs[name]!, "--strict", "--level", "warning")).toContain(
      "All good",
    );
  });

  test("has the right types under every module resolution", () => {
    expect(project.run(toolCommand("attw"), tarballs[name]!, "--no-definitely-typed")).toContain("No problems found");
  });
});

test("the generator offers each subpath of the runtime", () => {
  const subpaths = Object.keys(manifestOf(MANIFESTS.runtime).exports).filter((path) => path !== "./package.json");
  expect(Object.keys(manifestOf(ROOT).exports)).toEqual(
    expect.arrayContaining(subpaths.map((path) => `./runtime${path.slice(1)}`)),
  );
});

test("the runtime installs at most 3 other packages, in under 2.2 MB", () => {
  project.write("installed/package.json", "{}");
  project.run("npm", "install", "--prefix", "installed", "--prefer-offline", "--ignore-scripts", tarballs["runtime"]!);
  const modules = join(project.folder, "installed/node_modules");
  const packages = Object.keys(JSON.parse(readFileSync(join(modules, ".package-lock.json"), "utf8")).packages);
  const files = readdirSync(modules, { recursive: true, encoding: "utf8" }).map((name) =>
    statSync(join(modules, name)),
  );
  const bytes = files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0);
  process.stdout.write(`The runtime installs ${bytes} bytes in ${packages.length} packages.\n`);
  expect(packages.length - 1).toBeLessThanOrEqual(3);
  expect(bytes).toBeLessThan(2_200_000);
});

test("the build leaves no stale file", () => {
  for (const name of ["typescript", "esbuild"]) project.link(name, join(ROOT, "node_modules", name));
  cpSync(join(ROOT, "tsconfig.json"), join(project.folder, "copy/tsconfig.json"));
  for (const name of ["build.mjs", "tsconfig.json", "package.json", "src"]) {
    cpSync(join(MANIFESTS.runtime, name), join(project.folder, "copy/runtime", name), { recursive: true });
  }
  project.write("copy/runtime/dist/esm/gone/old.js", "");
  project.run(process.execPath, "copy/runtime/build.mjs");
  const exists = (path: string): boolean => existsSync(join(project.folder, "copy/runtime/dist", path));
  expect(["esm/gone", "esm/entries/codegen/v1.js", "cjs/entries/codegen/v1.d.ts"].map(exists)).toEqual([
    false,
    true,
    true,
  ]);
});

test("a one-view app bundles to under 40 KB, and runs with no Node built-ins and no code generation", () => {
  cpSync(join(ROOT, "bench/orders.yaml"), join(project.folder, "openapi.yaml"));
  project.generate("--exclude-path", "/orders/*");
  project.write("src/app.js", ONE_VIEW);
  // For browsers, esbuild refuses any import of a Node built-in.
  const paths = { absWorkingDir: project.folder, entryPoints: ["src/app.js"], outfile: "bundle.js" };
  buildSync({ ...paths, bundle: true, minify: true, format: "esm", platform: "browser" });
  const bundle = readFileSync(join(project.folder, "bundle.js"), "utf8");
  const bytes = gzipSync(bundle, { level: 9 }).length;
  process.stdout.write(`A one-view app bundles to ${bytes} bytes.\n`);

  const script = `
    const { app } = await import("./bundle.js");
    const init = { method: "POST", headers: { "content-type": "application/json" }, body: process.argv[1] };
    console.log((await app.fetch(new Request("http://localhost/orders", init))).status);`;
  const flags = ["--disallow-code-generation-from-strings", "--input-type=module"];
  const order = readFileSync(join(ROOT, "bench/order.json"), "utf8");
  expect(project.run(process.execPath, ...flags, "-e", script, order)).toBe("201\n");
  expect(bundle).not.toMatch(/\b(Buffer|process|setImmediate)\b[.(]/);
  expect(bytes).toBeLessThan(40_000);
});
