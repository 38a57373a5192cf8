// The real process, driven over HTTP by the generated client.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createAccount, createClient, createPost, createToken, listPosts } from "../web/client/index.js";

const folder = mkdtempSync(join(tmpdir(), "blog-"));
let server;

async function start() {
  const env = { ...process.env, PORT: "0", DATA_FOLDER: folder, DATABASE_URL: process.env["TEST_DATABASE_URL"] ?? "" };
  server = spawn(process.execPath, ["dist/src/main.js"], { env, stdio: ["ignore", "pipe", "inherit"] });
  const [line] = await once(server.stdout, "data");
  return /http:\S+/.exec(String(line))[0];
}

afterAll(() => {
  server.kill("SIGKILL");
  rmSync(folder, { recursive: true, force: true });
});

test("a post and a token outlive a restart", async () => {
  const account = { name: `user-${Date.now()}`, password: "correct horse battery" };
  const credentials = { password: { username: account.name, password: account.password } };
  let client = createClient({ baseUrl: await start(), credentials });
  expect((await fetch(`${client.baseUrl}/health`)).status).toBe(204);
  await createAccount(client, { body: account });
  credentials.token = (await createToken(client)).body.token;
  const created = await createPost(client, { body: { title: "Kept", text: "Grüße" } });

  server.kill("SIGTERM");
  expect(await once(server, "exit")).toEqual([0, null]);
  client = createClient({ baseUrl: await start(), credentials });

  expect((await listPosts(client, { query: { limit: 1 } })).body.items).toEqual([created.body]);
  expect((await fetch(client.baseUrl + created.headers.location)).headers.get("etag")).toBe(created.headers.etag);
  expect((await createPost(client, { body: { title: "Next", text: "Hi" } })).body.author).toEqual(created.body.author);
});
