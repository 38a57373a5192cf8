import { toFastify } from "@viewsmith/runtime/fastify";
import fastify from "fastify";
import { app } from "./app.ts";

const host = fastify();
host.decorateRequest("marker", "fastify");
await host.register(toFastify(app), { prefix: "/mounted" });
await host.listen({ port: 0, host: "127.0.0.1" });
console.log(JSON.stringify(host.server.address()));
