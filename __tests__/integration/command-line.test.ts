/** What only a real process shows: signals, pipes, and Node's own module loader. */
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { start, type Started, succeed, writeFiles } from "./shell.js";

const VIEWSMITH = `node ${join(__dirname, "../../dist/cli/main.js")}`;
const NOTES = readFileSync(join(__dirname, "../../samples/notes/openapi.yaml"), "utf8");
const MANY = {
  openapi: "3.1.0",
  info: { title: "Many", version: "1" },
  paths: Object.fromEntries(
    Array.from({ length: 1500 }, (_, n) => [`/things${n}`, { get: { responses: { 204: { description: "" } } } }]),
  ),
};

let cwd: string;
let running: Started | undefined;

beforeEach(() => {
  cwd = writeFiles(realpathSync(mkdtempSync(join(tmpdir(), "viewsmith-process-"))), { "openapi.yaml": NOTES });
});

afterEach(async () => {
  await running?.end();
  rmSync(cwd, { recursive: true, force: true });
});

describe("serve", () => {
  const serve = (spec: string): Started => {
    const TMPDIR = writeFiles(join(cwd, "tmp"), {});
    return (running = start(`exec ${VIEWSMITH} serve ${spec} --port 0`, cwd, { TMPDIR }));
  };
  const scratchFolders = (): string[] => readdirSync(join(cwd, "tmp")).filter((name) => name.startsWith("viewsmith-"));

  test.each(["SIGINT", "SIGTERM", "SIGHUP"] as const)("ends on %s with 0, and leaves nothing", async (signal) => {
    const server = serve("openapi.yaml");
    expect((await fetch(`${await server.prints(/http:\/\/[\d.:]+/)}/notes`)).status).toBe(200);
    server.child.kill(signal);
    expect(await server.exited).toBe(0);
    expect(scratchFolders()).toEqual([]);
  });

  test("Ctrl+C while it compiles, which also hits the compiler, leaves nothing", async () => {
    writeFiles(cwd, { "many.json": MANY });
    const server = serve("many.json");
    while (scratchFolders().length === 0 && server.output() === "") await nextTurn();
    process.kill(-server.child.pid!, "SIGINT");
    expect(await server.exited).toBe(0);
    expect(server.output()).toBe("");
    expect(scratchFolders()).toEqual([]);
  });
});

test("standard input gives the same code as the file", async () => {
  await succeed(`${VIEWSMITH} generate - --out api < openapi.yaml`, cwd);
  expect(await succeed(`${VIEWSMITH} check openapi.yaml --out api`, cwd)).toContain("api is current");
});

test("long output reaches a pipe whole, and a reader may leave early", async () => {
  writeFiles(cwd, { "many.json": MANY });
  expect(JSON.parse(await succeed(`${VIEWSMITH} routes many.json --json --quiet | cat`, cwd))).toHaveLength(1500);
  expect(await succeed(`${VIEWSMITH} routes many.json --json --quiet | head -n 1`, cwd)).toBe("[\n");
});

test("drift is exit code 1, and bad input 2", async () => {
  expect(await start(`${VIEWSMITH} check openapi.yaml --out api`, cwd).exited).toBe(1);
  expect(await start(`${VIEWSMITH} check nothing.yaml --out api`, cwd).exited).toBe(2);
});

test.each([
  ["viewsmith.config.cjs", 'module.exports = require("viewsmith").defineConfig({ spec: "openapi.yaml" });'],
  ["viewsmith.config.js", 'module.exports = { spec: "openapi.yaml" };'],
  [
    "viewsmith.config.mjs",
    'import { defineConfig } from "viewsmith"; export default defineConfig({ spec: "openapi.yaml" });',
  ],
  [
    "viewsmith.config.mjs",
    'import { defineConfig } from "viewsmith"; export default defineConfig({ spec: await "openapi.yaml" });',
  ],
  [
    "viewsmith.config.ts",
    'import path from "node:path"; export default { spec: await path.join(import.meta.dirname, "openapi.yaml") };',
  ],
])("%s loads: %s", async (name, source) => {
  expect(await succeed(`${VIEWSMITH} routes`, writeFiles(cwd, { [name]: source }))).toContain("listNotes");
});

test.each(["ts", "js"])(
  "--watch follows a .%s configuration and what it imports, also through an error",
  async (ending) => {
    const config = `viewsmith.config.${ending}`;
    const configWith = (more: string): string =>
      `import { runtime } from "./runtime.js"; export default { spec: "openapi.yaml", out: "api", runtime, ${more} };`;
    const naming = (name: string): Record<string, string> => ({
      [`runtime.${ending}`]: `export const runtime = ${name};`,
    });
    writeFiles(cwd, { "package.json": { type: "module" }, [config]: configWith(""), ...naming('"first"') });
    const watcher = (running = start(`exec ${VIEWSMITH} generate --watch`, cwd));
    const indexAfter = async (files: Record<string, string>): Promise<string> => {
      const offset = watcher.output().length;
      writeFiles(cwd, files);
      await watcher.prints(/Watching/, offset);
      return readFileSync(join(cwd, "api/index.ts"), "utf8");
    };
    expect(await indexAfter({})).toContain("first/codegen");
    expect(await indexAfter(naming('"second"'))).toContain("second/codegen");
    expect(await indexAfter(naming("("))).toContain("second/codegen");
    expect(await indexAfter(naming('"third"'))).toContain("third/codegen");
    expect(await indexAfter({ [config]: configWith('importEnding: ".ts"') })).toContain("./routes.ts");
    watcher.child.kill("SIGINT");
    expect(await watcher.exited).toBe(0);
  },
);
