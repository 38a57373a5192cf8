// The peak resident memory of a server that takes large uploads, and the files that it leaves. Each load runs once.
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once, setMaxListeners } from "node:events";
import { readdirSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { own } from "../children.mjs";
import { BENCH, builtProject } from "../project.mjs";
import { heading } from "../report.mjs";

const MEGABYTE = randomBytes(1e6);
const HEAD = '--edge\r\nContent-Disposition: form-data; name="file"; filename="large.bin"\r\n\r\n';
const TAIL = "\r\n--edge--\r\n";

const LOADS = [
  { label: "20 of 45 MB at once, in memory", clients: 20, megabytes: 45, inMemory: true },
  { label: "20 of 45 MB at once", clients: 20, megabytes: 45 },
  { label: "20 of 45 MB at once, left halfway", clients: 20, megabytes: 45, leaves: true },
  { label: "1 of 2 GB", clients: 1, megabytes: 2000 },
  { label: "1 of 2 GB, left halfway", clients: 1, megabytes: 2000, leaves: true },
];

const responses = { 200: { description: "OK", content: { "application/json": { schema: {} } } } };
const schema = { type: "object", required: ["file"], properties: { file: { type: "string", format: "binary" } } };
const requestBody = { required: true, content: { "multipart/form-data": { schema } } };
const DESCRIPTION = {
  openapi: "3.1.0",
  info: { title: "Uploads", version: "1" },
  paths: { "/": { get: { responses }, post: { requestBody, responses } } },
};

export async function measure() {
  heading("Uploads with temporaryFiles: peak resident memory, and files left");
  const { folder } = builtProject("uploads", DESCRIPTION);
  for (const [index, load] of LOADS.entries()) {
    const { megabytes, left } = await run(load, folder, load.inMemory ? undefined : join(folder, `files-${index}`));
    const files = load.inMemory ? "" : `${left} left`;
    console.log(`  ${load.label.padEnd(44)}${megabytes.toFixed(0).padStart(6)} MB   ${files}`.trimEnd());
  }
}

async function run(load, folder, directory) {
  const args = [join(BENCH, "servers/uploads.mjs"), folder, directory ?? ""];
  const server = own(spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] }));
  try {
    const signal = AbortSignal.timeout(120_000);
    setMaxListeners(load.clients + 1, signal);
    const url = `http://127.0.0.1:${Number(await once(server.stdout, "data", { signal }))}/`;
    await Promise.all(Array.from({ length: load.clients }, () => upload(url, load, signal)));
    // Counted while the server runs, as it also clears up when it exits.
    const countFiles = () => (directory ? readdirSync(directory).length : 0);
    for (let tries = 0; tries < 100 && countFiles() > 0; tries++) await sleep(50);
    return { left: countFiles(), ...(await (await fetch(url, { signal })).json()) };
  } finally {
    server.kill("SIGKILL");
  }
}

async function upload(url, { megabytes, leaves }, signal) {
  const size = megabytes * MEGABYTE.length;
  const headers = {
    "content-type": "multipart/form-data; boundary=edge",
    "content-length": HEAD.length + size + TAIL.length,
  };
  const client = request(url, { method: "POST", headers, agent: false });
  client.write(HEAD);
  for (let sent = 0; sent < (leaves ? megabytes / 2 : megabytes); sent++) {
    if (!client.write(MEGABYTE)) await once(client, "drain", { signal });
  }
  if (leaves) return void client.on("error", () => {}).destroy();
  const [response] = await once(client.end(TAIL), "response", { signal });
  const answer = await json(response);
  if (answer.size !== size) throw new Error(`The server read ${JSON.stringify(answer)} of ${size} bytes.`);
}
