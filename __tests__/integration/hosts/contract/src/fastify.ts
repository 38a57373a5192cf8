import { toFastify } from "@viewsmith/runtime/fastify";
import fastify from "fastify";
import { app } from "./app.ts";

const address = { port: 0, host: "127.0.0.1" };
const mount = { prefix: "/mounted" };
const url = await (process.argv[2] === "http2"
  ? fastify({ http2: true }).decorateRequest("marker", "fastify").register(toFastify(app), mount).listen(address)
  : fastify().decorateRequest("marker", "fastify").register(toFastify(app), mount).listen(address));
console.log(JSON.stringify({ port: Number(new URL(url).port) }));
