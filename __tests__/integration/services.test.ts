/** The examples of docs/services.md, compiled strictly and run on awilix and Express. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { examplesOf } from "../docs/pages.js";
import { Project, ROOT } from "./hosts/project.js";

const DRIVER = `
  import { once } from "node:events";
  import { setTimeout as sleep } from "node:timers/promises";
  import { afterReply, pendingWork } from "@viewsmith/runtime";
  import { toExpress } from "@viewsmith/runtime/express";
  import { asFunction, asValue, createContainer } from "awilix";
  import express from "express";
  import { createApp } from "./dist/api/index.js";
  import { createNotes } from "./dist/app.js";
  import { atomic, currentTransaction } from "./dist/atomic.js";
  import { NoteStore } from "./dist/note-store.js";

  const seen = { mails: [], ends: [], later: [] };
  const mailer = asFunction(({ requestId }) => ({ send: (text) => sleep(20).then(() => seen.mails.push([text, requestId.length])) }));
  const container = createContainer({ strict: true }).register({
    notes: asValue(new NoteStore()),
    mailer: mailer.scoped().disposer(() => seen.mails.push("disposed")),
  });
  const notes = createNotes(container, new Map([["t", { name: "ada" }]]));
  const server = express().use("/shop", toExpress(notes)).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = "http://127.0.0.1:" + server.address().port + "/shop/notes";
  const post = { method: "POST", body: '{"text":"Hi"}', headers: { authorization: "Bearer t", "content-type": "application/json" } };
  seen.location = (await fetch(url, post)).headers.get("location");
  seen.ids = [(await fetch(url)).headers.get("x-request-id"), (await fetch(url)).headers.get("x-request-id")];
  server.close().closeAllConnections();
  await pendingWork(notes);

  const database = {
    transaction: (work) => work({ status: 409 }).then(() => seen.ends.push("commit"), (error) => { seen.ends.push("rollback"); throw error; }),
  };
  const notImplemented = (request) => {
    afterReply(request, () => seen.later.push(currentTransaction() ?? "none"));
    return currentTransaction() ?? { status: 204 };
  };
  const app = createApp({ middleware: [atomic(database)], security: () => ({ user: 1 }), notImplemented });
  for (const init of [{}, post]) seen.ends.push((await app.fetch(new Request("http://localhost/notes", init))).status);
  await pendingWork(app);
  console.log(JSON.stringify(seen));
`;

let project: Project;
afterAll(() => project?.remove());

test("injection, background work, links and transactions", () => {
  project = new Project("module", ["awilix", "express"]);
  for (const file of ["openapi.yaml", "src/note-store.ts"])
    cpSync(join(ROOT, "samples/notes", file), join(project.folder, file));
  project.generate("--views", "src/views");
  for (const { path, text } of examplesOf("docs/services.md")) project.write(path!, text);
  project.compile({ module: "nodenext" });
  project.write("driver.js", DRIVER);

  const seen = JSON.parse(project.run(process.execPath, "driver.js"));
  expect(seen).toMatchObject({
    location: "/shop/notes/1",
    mails: [["There is a new note: Hi", 36], "disposed"],
    ends: [204, "rollback", 409],
    later: ["none", "none"],
  });
  expect(new Set(seen.ids.filter(Boolean)).size).toBe(2);
});
