// The real process, driven over HTTP by a client that knows nothing of viewsmith.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import createClient from "openapi-fetch";

const folder = mkdtempSync(join(tmpdir(), "blog-"));
let server;

async function start() {
  const env = { ...process.env, PORT: "0", DATA_FOLDER: folder, DATABASE_URL: process.env["TEST_DATABASE_URL"] ?? "" };
  server = spawn(process.execPath, ["dist/src/main.js"], { env, stdio: ["ignore", "pipe", "inherit"] });
  const [line] = await once(server.stdout, "data");
  return createClient({ baseUrl: /http:\S+/.exec(String(line))[0] });
}

afterAll(() => {
  server.kill("SIGKILL");
  rmSync(folder, { recursive: true, force: true });
});

test("a post and a token outlive a restart", async () => {
  let client = await start();
  expect((await client.GET("/health")).response.status).toBe(204);
  const account = { name: `user-${Date.now()}`, password: "correct horse battery" };
  await client.POST("/accounts", { body: account });
  const login = await client.POST("/tokens", {
    headers: { authorization: `Basic ${btoa(`${account.name}:${account.password}`)}` },
  });
  const authorization = `Bearer ${login.data.token}`;
  const created = await client.POST("/posts", { headers: { authorization }, body: { title: "Kept", text: "Grüße" } });

  server.kill("SIGTERM");
  expect(await once(server, "exit")).toEqual([0, null]);
  client = await start();

  const page = await client.GET("/posts", { params: { query: { limit: 1 } } });
  expect(page.data.items).toEqual([created.data]);
  const edited = await client.PATCH("/posts/{postId}", {
    params: { path: { postId: created.data.id }, header: { "If-Match": created.response.headers.get("etag") } },
    headers: { authorization, "content-type": "application/merge-patch+json" },
    body: { title: "Changed" },
  });
  expect(edited.data).toEqual({ ...created.data, title: "Changed" });
});
