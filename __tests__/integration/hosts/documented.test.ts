import { cpSync } from "node:fs";
import { join } from "node:path";
import { examplesOf } from "../../docs/pages.js";
import { until } from "../../runtime/hosts/handlers.js";
import { freePort } from "../shell.js";
import { Project, ROOT, type Started } from "./project.js";

const examples = examplesOf("docs/hosts.md").flatMap(({ path, text }) => (path ? { path, text } : []));

/** For each example, paths with their status. The starters answer 501. */
const MOUNTED = { "/api/notes": 501, "/api/legacy": 200 };
const WANTED: Record<string, Record<string, number>> = {
  main: { "/notes": 501 },
  listener: { "/notes": 501 },
  express: MOUNTED,
  fastify: MOUNTED,
  hono: MOUNTED,
  reference: { "/docs": 200, "/docs/openapi.json": 200, "/docs/swagger-ui-bundle.js": 200 },
  traced: { "/notes": 501 },
  logged: { "/notes": 501 },
};

let project: Project;
beforeAll(() => {
  project = new Project("module", ["express", "fastify", "hono", "@hono/node-server", "pino"]);
  cpSync(join(ROOT, "samples/notes/openapi.yaml"), join(project.folder, "openapi.yaml"));
  project.generate("--views", "src/views", "--description");
  for (const { path, text } of examples) project.write(path, text);
  project.compile({ module: "nodenext", allowJs: true });
});
afterAll(() => project?.remove());

async function startExample(name: string): Promise<Started> {
  const port = await freePort();
  const script = `process.env.PORT = ${port}; await import("./dist/${name}.js"); setTimeout(console.log, 50, '"port":${port}');`;
  return project.start(process.execPath, "--input-type=module", "-e", script);
}

test("every example is tried", () => {
  expect(examples.map(({ path }) => /(\w+)\.[jt]s$/.exec(path)![1])).toEqual(["app", ...Object.keys(WANTED)]);
});

test.each(Object.entries(WANTED))("the example %s serves", async (name, wanted) => {
  const { port, stop } = await startExample(name);
  for (const [path, status] of Object.entries(wanted)) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`);
    await response.arrayBuffer();
    expect([path, response.status]).toEqual([path, status]);
  }
  await stop();
});

test("pino logs a request without its credentials", async () => {
  const { port, output } = await startExample("logged");
  await fetch(`http://127.0.0.1:${port}/notes?tag=secret`, { headers: { authorization: "Bearer secret" } });
  await until(() => output().includes("Answered"));
  const request = { method: "GET", path: "/notes", route: "/notes", operationId: "listNotes" };
  expect(JSON.parse(output().trim().split("\n").at(-1)!)).toMatchObject({ request, status: 501 });
  expect(output()).not.toContain("secret");
});
