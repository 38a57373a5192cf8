import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { examplesOf } from "../../docs/pages.js";
import { until } from "../../runtime/hosts/handlers.js";
import { freePort } from "../shell.js";
import { requireTool, toolCommand } from "../tools/tools.js";
import { fetchOver } from "./clients.js";
import { Project, ROOT, type Started } from "./project.js";

const PAGES = "hosts node shutdown express fastify fetch-hosts serverless reference-page telemetry".split(" ");
const examples = PAGES.flatMap((name) => examplesOf(`docs/${name}.md`)).flatMap(({ path, text }) =>
  path ? { path, text } : [],
);

/** For each example, paths with their status. The starters answer 501. */
const MOUNTED = { "/api/notes": 501, "/api/legacy": 200 };
const WANTED: Record<string, Record<string, number>> = {
  main: { "/notes": 501 },
  listener: { "/notes": 501 },
  draining: { "/ready": 204 },
  sockets: { "/notes": 501 },
  express: MOUNTED,
  fastify: MOUNTED,
  hono: MOUNTED,
  reference: { "/docs": 200, "/docs/openapi.json": 200, "/docs/swagger-ui-bundle.js": 200 },
  traced: { "/notes": 501 },
  logged: { "/notes": 501 },
};

let project: Project;
beforeAll(() => {
  project = new Project("module", [
    "express",
    "@types/express",
    "fastify",
    "hono",
    "@hono/node-server",
    "pino",
    "ws",
    "@types/ws",
  ]);
  cpSync(join(ROOT, "samples/notes/openapi.yaml"), join(project.folder, "openapi.yaml"));
  project.generate("--views", "src/views", "--description");
  for (const { path, text } of examples) if (!path.endsWith("route.js")) project.write(path, text);
  project.compile({ module: "nodenext", allowJs: true });
});
afterAll(() => project?.remove());

async function startExample(name: string): Promise<Started> {
  const port = await freePort();
  const script = `process.env.PORT = ${port}; await import("./dist/${name}.js"); setTimeout(console.log, 50, '"port":${port}');`;
  return project.start(process.execPath, "--input-type=module", "-e", script);
}

test("every example is tried", () => {
  // next.test.ts has the route.
  const tried = ["app", "http2", "guarded", "worker", "lambda", "route", ...Object.keys(WANTED)];
  expect(examples.map(({ path }) => /(\w+)\.[jt]s$/.exec(path)![1]).sort()).toEqual(tried.sort());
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

test("HTTP/2 is served over TLS", async () => {
  const command = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost";
  project.run("openssl", ...`${command} -keyout key.pem -out cert.pem`.split(" "));
  const { port } = await startExample("http2");
  expect((await fetchOver("HTTP/2", `https://127.0.0.1:${port}/notes`)).status).toBe(501);
});

test("at shutdown a WebSocket is told that the server goes away, and the process exits with 0", async () => {
  const { WebSocket } = requireTool("ws") as typeof import("../tools/node_modules/@types/ws/index.js");
  const { port, child } = await startExample("sockets");
  const socket = new WebSocket(`ws://127.0.0.1:${port}/live`);
  expect(String((await once(socket, "message"))[0])).toBe("Hello");
  child.kill("SIGTERM");
  const [[code], [exitCode]] = await Promise.all([once(socket, "close"), once(child, "exit")]);
  expect([code, exitCode]).toEqual([1001, 0]);
});

test("after SIGTERM the readiness check fails while requests are still served", async () => {
  const { port, child } = await startExample("draining");
  const statusOf = async (path: string): Promise<number> => (await fetch(`http://127.0.0.1:${port}${path}`)).status;
  expect(await statusOf("/ready")).toBe(204);
  child.kill("SIGTERM");
  await until(async () => (await statusOf("/ready")) === 503);
  expect(await statusOf("/notes")).toBe(501);
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("Express guards a view, which reads its user, and shows the app's errors", async () => {
  const { port } = await startExample("guarded");
  const get = (path: string, cookie = ""): Promise<Response> =>
    fetch(`http://127.0.0.1:${port}${path}`, { headers: { cookie }, redirect: "manual" });
  expect((await get("/notes")).headers.get("location")).toBe("/login");
  expect((await get("/notes", "session=ada")).headers.get("x-user")).toBe("ada");
  const refused = await get("/notes/one");
  expect([refused.status, await refused.text()]).toEqual([400, "Something went wrong"]);
});

test("a worker's view reads a binding, and its work outlives the reply", async () => {
  const paths = { absWorkingDir: project.folder, entryPoints: ["src/worker.ts"], outfile: "dist/worker.bundle.js" };
  buildSync({ ...paths, bundle: true, format: "esm", platform: "browser", define: { "process.env": "{}" } });
  const config = readFileSync(join(__dirname, "contract/workerd.capnp"), "utf8");
  project.write(
    "workerd.capnp",
    config.replace('name = "address"', 'name = "GREETING"').replace(', "nodejs_compat"', ""),
  );
  const { port, output } = await project.start(toolCommand("workerd"), "serve", "workerd.capnp", "--control-fd=1");
  const response = await fetch(`http://127.0.0.1:${port}/hello`, { headers: { "cf-connecting-ip": "203.0.113.7" } });
  expect(await response.json()).toEqual({ greeting: "1 Main Street" });
  await until(() => output().includes("Greeted 203.0.113.7"));
});
