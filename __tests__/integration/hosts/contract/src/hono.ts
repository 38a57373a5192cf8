import { createServer } from "node:http2";
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { app } from "./app.ts";

const host = new Hono();
host.all("/v1/*", (context) => app.fetch(context.req.raw, context.env as object));
const options = { fetch: host.fetch, port: 0, hostname: "127.0.0.1" };
serve(process.argv[2] === "http2" ? { ...options, createServer } : options, (address) =>
  console.log(JSON.stringify(address)),
);
