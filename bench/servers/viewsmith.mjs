// Subclasses every generated view.
//   node viewsmith.mjs PROJECT sync|async [OPTIONS AS JSON]
import { pathToFileURL } from "node:url";
import { serve } from "@viewsmith/runtime/node";
import { orderWith, rows } from "./replies.mjs";

const VIEWS = {
  sync: {
    orders: (Base) =>
      class extends Base {
        get({ params, query }) {
          return { status: 200, body: orderWith(params.orderId, query.limit) };
        }

        post({ body }) {
          return { status: 201, body: orderWith(1, body.qty) };
        }
      },
    invoices: (Base) =>
      class extends Base {
        get() {
          return { status: 200, body: rows };
        }
      },
  },
  async: {
    orders: (Base) =>
      class extends Base {
        async get({ params, query }) {
          return { status: 200, body: orderWith(params.orderId, query.limit) };
        }

        async post({ body }) {
          return { status: 201, body: orderWith(1, body.qty) };
        }
      },
    invoices: (Base) =>
      class extends Base {
        async get() {
          return { status: 200, body: rows };
        }
      },
  },
};

const [folder, style, options = "{}"] = process.argv.slice(2);
const generated = (file) => import(pathToFileURL(`${folder}/dist/${file}`));
const views = {};
for (const [path, { load }] of Object.entries((await generated("routes.js")).routes)) {
  views[path] = VIEWS[style][/[a-z]+/.exec(path)[0]](await load());
}
const { createApp } = await generated("index.js");
console.log((await serve(createApp({ views, ...JSON.parse(options) }), { port: 0 })).port);
