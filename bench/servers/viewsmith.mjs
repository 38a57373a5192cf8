// Subclasses every generated view, with async handlers as the starters have them.
import { pathToFileURL } from "node:url";
import { serve } from "@viewsmith/runtime/node";
import { orderWith } from "./order.mjs";

const generated = (file) => import(pathToFileURL(`${process.argv[2]}/dist/${file}`));
const views = {};
for (const [path, { load }] of Object.entries((await generated("routes.js")).routes)) {
  views[path] = class extends (await load()) {
    async get({ params, query }) {
      return { status: 200, body: orderWith(params.orderId, query.limit) };
    }

    async post({ body }) {
      return { status: 201, body: orderWith(1, body.qty) };
    }
  };
}
const { createApp } = await generated("index.js");
console.log((await serve(createApp({ views }), { port: 0 })).port);
