/** One program of calls, compiled strictly, and run on each platform against a server in Node. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { launchChromium } from "../hosts/chromium.js";
import { Project } from "../hosts/project.js";
import { toolCommand } from "../tools/tools.js";

const EXPECTED = {
  user: ["9007199254740993", '["a,b","c"]', Date.parse("2026-01-02T03:00:00Z"), null, 3],
  missing: 404,
  moved: "/v1/users/1",
  photo: "é\na.pngpng",
  items: [2, 4, ["1", 0], ["2", 0], 8],
  refused: 401,
};

const project = new Project("module");
let baseUrl: string;

beforeAll(async () => {
  cpSync(join(__dirname, "smoke"), project.folder, { recursive: true });
  project.generate("--client", "src/client", "--dates", "date", "--int64", "bigint");
  project.compile({ module: "nodenext", exactOptionalPropertyTypes: true, noUnusedLocals: true, declaration: true });
  baseUrl = `http://127.0.0.1:${(await project.start(process.execPath, "dist/server.js")).port}`;
});
afterAll(() => project.remove());

test("it compiles with a browser's types, and none of Node's", () => {
  const compilerOptions = { strict: true, module: "preserve", lib: ["es2022", "dom"], types: [], noEmit: true };
  project.write("browser.json", JSON.stringify({ compilerOptions, files: ["src/calls.ts"] }));
  const files = project.run(toolCommand("tsc"), "-p", "browser.json", "--listFiles");
  expect(files).toContain("entries/client.d.ts");
  expect(files).not.toMatch(/@types\/node|\/(?:app|hosts|views|exchange|policies)\//);
});

test("through an app's own fetch", () => {
  expect(JSON.parse(project.run(process.execPath, "dist/main.js"))).toEqual(EXPECTED);
});

test.each([
  ["Node", process.execPath],
  ["Node 24", toolCommand("node")],
  ["Bun", toolCommand("bun"), "--no-install"],
  [
    "Deno",
    "env",
    "DENO_NO_UPDATE_CHECK=1",
    "DENO_DIR=.deno",
    toolCommand("deno"),
    "run",
    "--cached-only",
    "--allow-net=127.0.0.1",
  ],
])("on %s", (_, command, ...flags) => {
  expect(JSON.parse(project.run(command, ...flags, "dist/main.js", baseUrl))).toEqual(EXPECTED);
});

test("on workerd", async () => {
  const paths = { absWorkingDir: project.folder, entryPoints: ["dist/worker.js"], outfile: "dist/worker.bundle.js" };
  buildSync({ ...paths, bundle: true, format: "esm", platform: "browser" });
  const { port } = await project.start(toolCommand("workerd"), "serve", "workerd.capnp", "--control-fd=1");
  const reply = await fetch(`http://127.0.0.1:${port}`, { method: "POST", body: baseUrl });
  expect(await reply.text()).toBe(JSON.stringify(EXPECTED));
});

test("in Chromium, where a key stops a redirect from being followed", async () => {
  const stdin = { contents: 'export * from "./dist/client/index.js";', resolveDir: project.folder };
  const [bundle] = buildSync({ stdin, bundle: true, globalName: "api", write: false }).outputFiles;
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.route(`${baseUrl}/`, (route) => route.fulfill({ contentType: "text/html", body: "" }));
    await page.goto(baseUrl);
    await page.addScriptTag({ content: bundle!.text });
    const results = await page.evaluate(`(async () => {
      const client = api.createClient({ baseUrl: "/", credentials: { key: "a" } });
      const photo = await api.addPhoto(client, { body: { caption: "é\\n", file: new File(["png"], "a.png") } });
      const items = [];
      for await (const count of (await api.double(client, { body: [1, 2] })).body) items.push(count);
      const moved = await api.getUser(client, { params: { id: 2n } }).catch((error) => [error.status, error.message]);
      return [await photo.response.text(), items, (await api.getUser(client, { params: { id: 1n } })).status, moved];
    })()`);
    expect(results).toEqual([EXPECTED.photo, [2, 4], 404, [0, expect.stringContaining("getUser answered a redirect")]]);
  } finally {
    await browser.close();
  }
});
