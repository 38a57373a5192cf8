import { app } from "./app.ts";

const { port } = Bun.serve({
  port: 0,
  hostname: "127.0.0.1",
  idleTimeout: Number(process.argv[2] ?? 10),
  fetch: app.fetch,
});
console.log(JSON.stringify({ port }));
