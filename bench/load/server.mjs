// The server under load. It reports over IPC what only it can know: its memory, and what it has accepted.
import { openAsBlob, readdirSync } from "node:fs";
import { createServer } from "node:http2";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { Conflict, throttle } from "@viewsmith/runtime";
import { serve, temporaryFiles } from "@viewsmith/runtime/node";

const [folder, protocol, directory] = process.argv.slice(2);
const download = `${folder}/download.txt`;
const generated = (file) => import(pathToFileURL(`${folder}/dist/${file}`));
const { createMix, EXPECTED_ERRORS } = await generated("reply-mix.js");
const { routes } = await generated("routes.js");
const counts = { accepted: 0, openStreams: 0, strangeErrors: [] };

class WorkView extends (await routes["/work"].load()) {
  throttles = [throttle({ limit: 1e9, seconds: 1 })];

  post({ body: { id, waitMs, fail } }) {
    if (fail === "throw") throw new Error("planned");
    if (fail === "conflict") throw new Conflict();
    return sleep(waitMs).then(() => (fail ? Promise.reject(new Error("planned")) : { status: 200, body: id }));
  }
}

class FilesView extends (await routes["/files"].load()) {
  async put({ body }) {
    let size = 0;
    for await (const chunk of body) size += chunk.length;
    return { status: 200, body: size };
  }

  async get() {
    return { status: 200, body: await openAsBlob(download), headers: { etag: '"1"' } };
  }

  async post({ body }) {
    return { status: 200, body: (await body.file.text()).length };
  }
}

class TicksView extends (await routes["/ticks"].load()) {
  get() {
    return { status: 200, body: ticks() };
  }
}

async function* ticks() {
  counts.openStreams++;
  try {
    for (;;) yield await sleep(1, "tick".repeat(2000));
  } finally {
    counts.openStreams--;
  }
}

const mix = createMix(await routes["/mix"].load(), download);

const app = (await generated("index.js")).createApp({
  views: { "/work": WorkView, "/files": FilesView, "/ticks": TicksView, "/mix": mix.view },
  uploads: temporaryFiles({ directory }),
  security: { token: async ({ credential }) => (credential === "good" ? { user: "ada" } : undefined) },
  limits: { bodyBytes: 50_000, uploadBytes: 200_000 },
  logger: { error: ({ err }) => EXPECTED_ERRORS.test(err.message) || counts.strangeErrors.push(String(err.stack)) },
  middleware: [(request, next) => ((counts.accepted += Number(request.header("x-awaited") ?? 0)), next())],
});

function report() {
  const openStreams = counts.openStreams + mix.open.size;
  // Before the exit, which would remove them.
  const filesLeft = readdirSync(directory).length;
  return new Promise((sent) => process.send({ ...counts, openStreams, filesLeft, ...process.memoryUsage() }, sent));
}
process.on("message", () => {
  globalThis.gc();
  report();
});
const server = protocol === "HTTP/2" ? createServer() : undefined;
// A stream that was dropped a moment ago ends only after the tick that it is waiting for.
const { port } = await serve(app, { port: 0, server, onClose: () => sleep(500).then(report) });
process.send({ port });
