/** Follows docs/presets.md: the company's preset is packed and installed, and the page's code runs with the real libraries. */
import { join } from "node:path";
import { example, examplesOf, read } from "../../docs/pages.js";
import { Project, ROOT } from "../hosts/project.js";
import { succeed } from "../shell.js";
import { toolCommand, TOOLS } from "../tools/tools.js";

const PAGE = "docs/presets.md";
const project = new Project("module");
const viewsmith = (...args: string[]): string => project.run(process.execPath, join(ROOT, "dist/cli/main.js"), ...args);

const MAIN = `import { MutationObserver, QueryClient } from "@tanstack/query-core";
import { NotesViewBase } from "./api/views/notes.js";
import { createClient } from "./client/index.js";
import { listNotesQuery } from "./client/tanstack-query/index.js";
import { server, withNoNotes } from "./mock-server.js";
import { note, writing } from "./notes.js";

server.listen({ onUnhandledRequest: "error" });
const cache = new QueryClient();
const list = listNotesQuery(createClient({ baseUrl: "http://localhost:3000" }));
withNoNotes();
const seen: unknown[] = [NotesViewBase.audit, NotesViewBase.team, (await cache.fetchQuery(note(1))).text, await cache.fetchQuery(list)];
await new MutationObserver(cache, writing(cache)).mutate({ body: { text: "Hello" } });
console.log(JSON.stringify([...seen, cache.getQueryState(list.queryKey)?.isInvalidated]));
process.exit();
`;

/** It is installed beside the project, as npm would remove the project's linked packages. */
async function install(): Promise<void> {
  const store = join(project.folder, "store");
  project.write("store/package.json", "{}");
  await succeed("npm install --offline ./$(npm pack ../preset --silent)", store);
}

beforeAll(async () => {
  for (const { path, text } of examplesOf(PAGE)) if (path) project.write(path, text);
  project.write("preset/package.json", example(PAGE, "json"));
  project.write("openapi.yaml", read("samples/notes/openapi.yaml"));
  project.write("src/main.ts", MAIN);
  await install();
  project.link("@acme/viewsmith-preset", join(project.folder, "store/node_modules/@acme/viewsmith-preset"));
  for (const name of ["msw", "@tanstack/query-core"]) project.link(name, join(TOOLS, "node_modules", name));
});
afterAll(() => project.remove());

test("the page's project compiles and runs", () => {
  viewsmith("generate", "--strict");
  const compilerOptions = {
    module: "nodenext",
    strict: true,
    skipLibCheck: true,
    types: ["node"],
    rootDir: "src",
    outDir: "dist",
  };
  project.write("tsconfig.json", JSON.stringify({ compilerOptions, include: ["src"] }));
  project.run(toolCommand("tsc"));
  expect(JSON.parse(project.run(process.execPath, "dist/main.js"))).toEqual([
    "NOTES",
    "notes",
    "Buy oat milk",
    [],
    true,
  ]);
});

test("a new version of the preset is drift, and an opt-in template in it breaks nobody", async () => {
  project.write("preset/package.json", example(PAGE, "json").replace("1.0.0", "1.1.0"));
  project.write("preset/templates/partials/view-members.hbs", "static readonly audit = {{literal path}};\n");
  project.write("preset/templates/opt-in.hbs", "{{id}}\n");
  await install();
  expect(() => viewsmith("check")).toThrow("Stale");
  viewsmith("generate", "--strict");
  expect(project.run("cat", "src/api/views/notes.ts")).toMatch(/audit = "\/notes";\n +static readonly team/);
});
