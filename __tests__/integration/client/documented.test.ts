/** The examples of docs/client.md, compiled and run against the notes sample's description. */
import { examplesOf, read } from "../../docs/pages.js";
import { Project } from "../hosts/project.js";

const MAIN = `
import { NodeTracerProvider } from "@opentelemetry/sdk-trace-node";
import { serve } from "@viewsmith/runtime/node";
import { createApp } from "./api/index.js";
import { createClient } from "./client/index.js";
import { getNoteKey } from "./client/operations/get-note.js";
import { retry, tracing } from "./middleware.js";
import { connect, textOf, write } from "./notes.js";

new NodeTracerProvider().register();
const note = { id: 1, text: "Hello", tags: [], author: "ada" };
const seen: string[] = [];
let outages = 0;
const app = createApp({
  security: { token: ({ credential }) => (credential === "a" ? { user: "ada" } : undefined) },
  notImplemented(request) {
    seen.push(request.header("traceparent")?.slice(0, 3) ?? "untraced");
    if (outages-- > 0) return new Response(null, { status: 503, headers: { "retry-after": "0" } });
    if (request.method === "POST") return { status: 201, body: note, headers: { location: "/notes/1" } };
    return request.path === "/notes/1" ? { status: 200, body: note } : { status: 404 };
  },
});
const server = await serve(app, { port: 0 });
const client = connect(server.url, { token: "a" });
const results: unknown[] = [await write(client, "Hello"), await textOf(client, 1), await textOf(client, 2), getNoteKey];

seen.length = 0;
outages = 2;
results.push(await textOf(createClient({ baseUrl: server.url, middleware: [tracing, retry] }), 1), seen.splice(0));

console.log(JSON.stringify(results));
await server.close();
`;

test("the page's examples do what it says", async () => {
  const project = new Project("module", ["@opentelemetry/api", "@opentelemetry/sdk-trace-node"]);
  try {
    for (const { path, text } of examplesOf("docs/client.md")) if (path) project.write(path, text);
    project.write("openapi.yaml", read("samples/notes/openapi.yaml"));
    project.write("src/main.ts", MAIN);
    project.generate("--client", "src/client", "--templates", "templates");
    project.compile({ module: "nodenext" });
    expect(JSON.parse(project.run(process.execPath, "dist/main.js"))).toEqual([
      ...["/notes/1", "Hello", "No such note", "getNote"],
      ...["Hello", ["00-", "00-", "00-"]],
    ]);
  } finally {
    await project.remove();
  }
});
