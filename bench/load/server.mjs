// The server under load. It reports over IPC what only it can know: its memory, and what it has accepted.
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { Conflict, throttle } from "@viewsmith/runtime";
import { serve } from "@viewsmith/runtime/node";

const generated = (file) => import(pathToFileURL(`${process.argv[2]}/dist/${file}`));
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

const app = (await generated("index.js")).createApp({
  views: { "/work": WorkView, "/files": FilesView, "/ticks": TicksView },
  security: { token: async ({ credential }) => (credential === "good" ? { user: "ada" } : undefined) },
  limits: { bodyBytes: 50_000, uploadBytes: 200_000 },
  logger: { error: ({ err }) => err.message === "planned" || counts.strangeErrors.push(String(err.stack)) },
  middleware: [(request, next) => ((counts.accepted += Number(request.header("x-awaited") ?? 0)), next())],
});

const report = () => new Promise((sent) => process.send({ ...counts, ...process.memoryUsage() }, sent));
process.on("message", () => {
  globalThis.gc();
  report();
});
// A stream that was dropped a moment ago ends only after the tick that it is waiting for.
const { port } = await serve(app, { port: 0, onClose: () => sleep(50).then(report) });
process.send({ port });
