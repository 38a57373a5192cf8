/**
 * The route handler of docs/serverless.md, around the contract's app, in a real Next.js. That is 360 MB to install and a long
 * build, so it is not among the tools: NEXT_MODULES names a node_modules that has next, react and react-dom. Without it,
 * the route is called as Next.js calls it, with a stand-in for `after`.
 */
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { example } from "../../docs/pages.js";
import { until } from "../../runtime/hosts/handlers.js";
import { freePort } from "../shell.js";
import { Project } from "./project.js";

const NEXT_MODULES = process.env["NEXT_MODULES"];
const ROUTE = "src/app/api/[...path]/route.js";

let project: Project;
let send: (path: string, init?: RequestInit) => Promise<Response>;

async function startNext(modules: string): Promise<typeof send> {
  for (const name of ["next", "react", "react-dom"]) project.link(name, join(modules, name));
  // The packages are links to other folders, and the types have been checked elsewhere.
  const config = { turbopack: { root: "/" }, typescript: { ignoreBuildErrors: true } };
  project.write("next.config.js", `export default ${JSON.stringify(config)};`);
  project.link("typescript", join(__dirname, "../../../node_modules/typescript"));
  project.link("@types/react", join(modules, "@types/react"));
  const next = ["NEXT_TELEMETRY_DISABLED=1", process.execPath, "node_modules/next/dist/bin/next"];
  project.run("env", ...next, "build");
  const port = await freePort();
  project.write("port.js", `console.log('"port":${port}')`);
  const { output } = await project.start(
    "env",
    "NODE_OPTIONS=--import=./port.js",
    ...next,
    "start",
    "-H",
    "127.0.0.1",
    "-p",
    `${port}`,
  );
  await until(() => output().includes("Ready"));
  return (path, init) => fetch(`http://127.0.0.1:${port}${path}`, init);
}

function loadRoute(): typeof send {
  project.write("node_modules/next/server.js", "export function after(work) { work.then(); }");
  const outfile = join(project.folder, "route.cjs");
  buildSync({ entryPoints: [join(project.folder, ROUTE)], outfile, bundle: true, platform: "node" });
  const route = require(outfile) as Record<string, (request: Request) => Promise<Response>>;
  return (path, init) => route[init?.method ?? "GET"]!(new Request(`http://localhost${path}`, init));
}

beforeAll(async () => {
  project = new Project("module");
  cpSync(join(__dirname, "contract/openapi.yaml"), join(project.folder, "openapi.yaml"));
  project.generate("--import-ending", "none");
  for (const name of ["app.ts", "edges.ts"]) {
    const text = readFileSync(join(__dirname, "contract/src", name), "utf8");
    project.write(`src/${name}`, text.replaceAll('.ts";', '";').replaceAll('"/v1/', '"/api/'));
  }
  project.write(ROUTE, example("docs/serverless.md", ROUTE));
  send = NEXT_MODULES ? await startNext(NEXT_MODULES) : loadRoute();
});
afterAll(() => project?.remove());

test("reads parameters and content, and sets two cookies", async () => {
  const item = await send("/api/items/a%2Fb?count=3&tag=x&tag=y");
  expect(await item.json()).toEqual({ name: "a/b", count: 3, tags: ["x", "y"] });
  const headers = { authorization: "Bearer secret", "content-type": "application/json" };
  const created = await send("/api/items", { method: "POST", headers, body: '{"name":"a","count":1}' });
  expect([created.status, created.headers.getSetCookie().length]).toEqual([201, 2]);
});

test("leaves every method and every error to the app", async () => {
  const methods = ["HEAD", "DELETE", "OPTIONS", "PUT", "PATCH"];
  const replies = await Promise.all(methods.map((method) => send("/api/items/a", { method })));
  expect(replies.map(({ status }) => status)).toEqual([200, 204, 200, 405, 405]);
  expect(await (await send("/api/items/a?count=x")).json()).toMatchObject({ status: 400 });
});

test("streams events, and lets work outlive its reply", async () => {
  const reader = (await send("/api/events?id=left&then=repeat")).body!.getReader();
  expect(new TextDecoder().decode((await reader.read()).value)).toContain("tick");
  await reader.cancel();
  expect((await send("/api/later?id=mail")).status).toBe(202);
  const seen = async (): Promise<object> => ((await (await send("/api/probe")).json()) as { seen: object }).seen;
  await until(async () => Object.keys(await seen()).length === 2);
  expect(await seen()).toEqual({ left: "aborted", mail: "done" });
});
