/** The examples of docs/services.md, and the request ids of docs/middleware.md, run on awilix, Express and pino. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { example, examplesOf } from "../docs/pages.js";
import { Project, ROOT } from "./hosts/project.js";

const DRIVER = `
  import { once } from "node:events";
  import { setTimeout as sleep } from "node:timers/promises";
  import { pendingWork } from "@viewsmith/runtime";
  import { toExpress } from "@viewsmith/runtime/express";
  import { asFunction, asValue, createContainer } from "awilix";
  import express from "express";
  import { createApp } from "./dist/api/index.js";
  import { createNotes } from "./dist/app.js";
  import { probes } from "./dist/health.js";
  import { NoteStore } from "./dist/note-store.js";
  import { logger, requestId } from "./dist/request-id.js";

  const seen = { mails: [], probes: [] };
  const mailer = asFunction(({ requestId }) => ({ send: (text) => sleep(20).then(() => seen.mails.push([text, requestId.length])) }));
  const container = createContainer({ strict: true }).register({
    notes: asValue(new NoteStore()),
    mailer: mailer.scoped().disposer(() => seen.mails.push("disposed")),
  });
  const notes = createNotes(container, () => ({ user: "ada" }));
  const server = express().use("/shop", toExpress(notes)).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = "http://127.0.0.1:" + server.address().port + "/shop/notes";
  const post = { method: "POST", body: '{"text":"Hi"}', headers: { authorization: "Bearer t", "content-type": "application/json" } };
  seen.location = (await fetch(url, post)).headers.get("location");
  seen.ids = [(await fetch(url)).headers.get("x-request-id"), (await fetch(url)).headers.get("x-request-id")];
  server.close().closeAllConnections();
  await pendingWork(notes);

  const pool = { query: async () => {} };
  const notImplemented = () => sleep(1).then(() => { logger.info("Working"); throw new Error("Failed"); });
  const app = createApp({ middleware: [requestId], logger, notImplemented, extraViews: probes(pool) });
  const get = (path, id = "<b>") => app.fetch(new Request("http://localhost" + path, { headers: { "x-request-id": id } }));
  await Promise.all([get("/notes", "a"), get("/notes", "b")]);
  seen.replaced = (await get("/nowhere")).headers.get("x-request-id");
  seen.probes.push((await get("/ready")).status);
  pool.query = () => Promise.reject(new Error("Down"));
  seen.probes.push((await get("/ready")).status, (await get("/live")).status);
  console.log(JSON.stringify(seen));
`;

let project: Project;
afterAll(() => project?.remove());

test("injection, background work, links, probes and request ids", () => {
  project = new Project("module", ["awilix", "express", "pino"]);
  for (const file of ["openapi.yaml", "src/note-store.ts"])
    cpSync(join(ROOT, "samples/notes", file), join(project.folder, file));
  project.generate("--views", "src/views");
  for (const { path, text } of examplesOf("docs/services.md")) project.write(path!, text);
  project.write("src/request-id.ts", example("docs/middleware.md", "src/request-id.ts"));
  project.compile({ module: "nodenext" });
  project.write("driver.js", DRIVER);

  const lines = project
    .run(process.execPath, "driver.js")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const seen = lines.find(({ mails }) => mails);
  for (const id of ["a", "b"]) {
    const messages = lines.filter(({ requestId }) => requestId === id).map(({ msg }) => msg);
    expect(messages).toEqual(["Working", "The request failed", "Answered"]);
  }
  expect(seen).toMatchObject({
    location: "/shop/notes/1",
    mails: [["There is a new note: Hi", 36], "disposed"],
    probes: [204, 503, 204],
    replaced: expect.stringMatching(/^[\da-f-]{36}$/),
  });
  expect(new Set(seen.ids.filter(Boolean)).size).toBe(2);
});
