import { renameSync, rmSync } from "node:fs";
import { describing, Project, type Running, until } from "./scratch-project.js";

/** Makes a change, and waits for the build that it starts. */
async function rebuilt(watcher: Running, change: () => void = () => {}): Promise<void> {
  const builds = (): number => watcher.output().split("Watching for changes").length;
  const before = builds();
  change();
  await until(() => builds() > before);
}

test("it follows the description through atomic saves, errors and deletion", async () => {
  const project = new Project({ "openapi.json": describing("/a") });
  const watcher = project.start("generate openapi.json --out api --watch");
  const save = (content: string | object) => (): void => {
    project.write({ "draft~": content });
    renameSync(project.at("draft~"), project.at("openapi.json"));
  };
  await rebuilt(watcher);
  await rebuilt(watcher, save(describing("/a", "/b")));
  expect(project.has("api/views/b.ts")).toBe(true);

  await rebuilt(watcher, save('{ "openapi": '));
  expect(watcher.output()).toMatch(/openapi.json:1/);
  await rebuilt(watcher, () => rmSync(project.at("openapi.json")));
  expect(project.has("api/views/b.ts")).toBe(true);

  await rebuilt(watcher, save(describing("/c")));
  expect([project.has("api/views/b.ts"), project.has("api/views/c.ts")]).toEqual([false, true]);
  expect((await watcher.stop()).code).toBe(0);
});

test("it follows a reference that is missing at first, an overlay, templates and the configuration", async () => {
  const overlay = (title: string): object => ({
    overlay: "1.0.0",
    info: { title: "O", version: "1" },
    actions: [{ target: "$.info", update: { title } }],
  });
  const config = { spec: "openapi.json", out: "api", overlays: ["overlay.json"], templates: "mine" };
  const project = new Project({
    "openapi.json": { ...describing(), paths: { "/a": { $ref: "paths/a.json" } } },
    "overlay.json": overlay("First"),
    "mine/partials/view-footer.hbs": "// footer\n",
    "viewsmith.config.json": config,
  });
  const watcher = project.start("generate --watch");
  await rebuilt(watcher);
  expect(project.has("api")).toBe(false);

  const edits: [Record<string, string | object>, string, string][] = [
    [{ "paths/a.json": describing("/a").paths["/a"]! }, "api/views/a.ts", "// footer"],
    [{ "overlay.json": overlay("Second") }, "api/index.ts", '"Second"'],
    [{ "mine/partials/view-footer.hbs": "// changed\n" }, "api/views/a.ts", "// changed"],
    [{ "mine/partials/view-members.hbs": "// added\n" }, "api/views/a.ts", "// added"],
    [{ "viewsmith.config.json": { ...config, importEnding: ".ts" } }, "api/index.ts", "./routes.ts"],
  ];
  for (const [files, file, text] of edits) {
    await rebuilt(watcher, () => project.write(files));
    expect(project.read(file)).toContain(text);
  }
});
