import { describing, NOTES, Project, type Running, until } from "./scratch-project.js";

async function addressOf(server: Running): Promise<string> {
  await until(() => /http:|error/.test(server.output()));
  return /http:\/\/127\.0\.0\.1:\d+/.exec(server.output())?.[0] ?? server.output();
}

const post = (body: object, headers: Record<string, string> = {}): RequestInit => ({
  method: "POST",
  headers: { "content-type": "application/json", ...headers },
  body: JSON.stringify(body),
});

test("it answers from examples after the real checks, shows the reference, and stops", async () => {
  const project = new Project({ "openapi.yaml": NOTES });
  const server = project.start("serve openapi.yaml --port 0");
  const url = await addressOf(server);
  expect(server.output()).toContain(`curl -i ${url}/notes\n`);

  expect(await (await fetch(`${url}/notes/7`)).json()).toEqual({
    id: 1,
    text: "Buy oat milk",
    tags: ["shopping"],
    author: "ada",
  });
  expect((await fetch(`${url}/notes/7`, { headers: { prefer: "code=404" } })).status).toBe(404);
  expect((await fetch(`${url}/notes/seven`)).status).toBe(400);
  expect((await fetch(`${url}/notes`, post({ text: "a" }))).status).toBe(401);
  expect((await fetch(`${url}/notes`, post({ text: "a" }, { authorization: "Bearer any" }))).status).toBe(201);
  expect(await (await fetch(`${url}/docs`)).text()).toContain("<title>Notes");
  expect(await (await fetch(`${url}/docs/openapi.json`)).json()).toHaveProperty(["paths", "/notes"]);

  const second = await project.run(`serve openapi.yaml --port ${new URL(url).port}`);
  expect(second).toMatchObject({ code: 2, stderr: expect.stringContaining("is in use") });
  expect((await server.stop()).code).toBe(0);
  await expect(fetch(`${url}/notes`)).rejects.toThrow("fetch failed");
  expect(Object.keys(project.files())).toEqual(["openapi.yaml"]);
});

test("it echoes under a base path, for the pages of an origin, and logs to a terminal", async () => {
  const project = new Project({ "openapi.yaml": NOTES });
  project.isTTY = true;
  const server = project.start("serve openapi.yaml --echo --port 0 --base-path /v1/ --cors http://localhost:5173");
  const reply = await fetch(`${await addressOf(server)}/v1/notes?tag=a`, {
    headers: { origin: "http://localhost:5173" },
  });
  expect(await reply.json()).toMatchObject({ operationId: "listNotes", query: { tag: "a", limit: 20 } });
  expect(reply.headers.get("access-control-allow-origin")).toBe("http://localhost:5173");
  expect(reply.headers.get("access-control-expose-headers")).toBe("location");
  expect(server.output()).toContain("200 GET /v1/notes (listNotes)");
});

test.each(["/docs", "/docs/intro", "/{page}"])("the reference makes way for the path %s", async (path) => {
  const server = new Project({ "openapi.json": describing(path) }).start("serve openapi.json --echo --port 0");
  const url = await addressOf(server);
  expect(await (await fetch(url + path.replace("{page}", "docs"))).json()).toHaveProperty("operationId");
  expect((await fetch(/Reference: (\S+)/.exec(server.output())![1]!)).headers.get("content-type")).toContain(
    "text/html",
  );
});

test("while watching, it keeps its port, and keeps answering through an error", async () => {
  const project = new Project({ "openapi.json": describing("/a") });
  const server = project.start("serve openapi.json --port 0 --watch");
  const url = await addressOf(server);
  const status = async (path: string): Promise<number> =>
    (await fetch(url + path, { headers: { connection: "close" } })).status;
  project.write({ "openapi.json": "{" });
  await until(() => server.output().includes("error"));
  expect(await status("/a")).toBe(204);
  project.write({ "openapi.json": describing("/a", "/b") });
  await until(() => server.output().includes("2 operations"));
  expect(await status("/b")).toBe(204);
});
