import { app } from "./app.ts";

Deno.serve({ port: 0, hostname: "127.0.0.1", onListen: (address) => console.log(JSON.stringify(address)) }, app.fetch);
