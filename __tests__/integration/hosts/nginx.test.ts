/** A server stops under load behind real nginx, which makes a connection for each request and never repeats a POST. */
import { once } from "node:events";
import { Agent, request } from "node:http";
import { until } from "../../runtime/hosts/handlers.js";
import { freePort, start, type Started } from "../shell.js";
import { Project } from "./project.js";
import { WireClient } from "./wire-client.js";

const DESCRIPTION = `
openapi: 3.1.0
info: { title: Orders, version: "1" }
paths:
  /orders:
    post:
      responses: { "200": { description: Who answered, content: { text/plain: { schema: { type: string } } } } }
`;

const SERVER = `
import { serve } from "@viewsmith/runtime/node";
import { createApp } from "./dist/api/index.js";

// About two milliseconds of work, so that connections wait in the system's queue.
function notImplemented() {
  for (const end = performance.now() + 2; performance.now() < end; );
  return { status: 200, body: process.argv[2] };
}
console.log(JSON.stringify({ port: (await serve(createApp({ notImplemented }), { port: 0 })).port }));
`;

const configuration = (port, main, backup) => `
daemon off;
master_process off;
pid nginx.pid;
events { worker_connections 1024; }
http {
  access_log off;
  ${["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${name};`).join(" ")}
  upstream app { server 127.0.0.1:${main}; server 127.0.0.1:${backup} backup; }
  server { listen 127.0.0.1:${port}; location / { proxy_pass http://app; } }
}
`;

const agent = new Agent({ keepAlive: true });
let project: Project;
let nginx: Started;

afterAll(async () => {
  agent.destroy();
  await nginx?.end();
  await project?.remove();
});

test("no request fails while the main server stops and the backup takes over", async () => {
  project = new Project("module");
  project.write("openapi.yaml", DESCRIPTION);
  project.generate();
  project.compile({ module: "nodenext" });
  project.write("server.js", SERVER);
  const [main, backup] = await Promise.all(
    ["main", "backup"].map((name) => project.start(process.execPath, "server.js", name)),
  );
  const port = await freePort();
  project.write("nginx.conf", configuration(port, main.port, backup.port));
  nginx = start(`PATH="$PATH:/usr/sbin" exec nginx -p "$PWD" -c nginx.conf -e stderr`, project.folder);
  await until(() =>
    WireClient.open(port).then(
      ({ socket }) => socket.destroy(),
      () => false,
    ),
  );

  const answers: Record<string, number> = {};
  let isOver = false;
  const clients = Array.from({ length: 50 }, async () => {
    while (!isOver) {
      const sent = request({ host: "127.0.0.1", port, path: "/orders", method: "POST", agent }).end();
      const [response] = await once(sent, "response");
      const body = (await response.toArray()).join("");
      const name = response.statusCode === 200 ? body : response.statusCode;
      answers[name] = (answers[name] ?? 0) + 1;
    }
  });
  try {
    await until(() => answers["main"] > 200);
    main.child.kill("SIGTERM");
    await until(() => main.child.exitCode !== null && answers["backup"] > 100);
  } finally {
    isOver = true;
    await Promise.all(clients);
  }
  expect(Object.keys(answers)).toEqual(["main", "backup"]);
  expect(main.child.exitCode).toBe(0);
});
