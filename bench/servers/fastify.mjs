// Fastify at its fastest: plain routes with request and response schemas, no logger and no plug-in.
//   node fastify.mjs DESCRIPTION.json sync|async
import { readFileSync } from "node:fs";
import Fastify from "fastify";
import { orderWith, rows } from "./replies.mjs";

const HANDLERS = {
  sync: {
    getOrder: ({ params, query }) => orderWith(params.orderId, query.limit),
    createOrder: ({ body }, reply) => (reply.code(201), orderWith(1, body.qty)),
    listInvoices: () => rows,
  },
  async: {
    getOrder: async ({ params, query }) => orderWith(params.orderId, query.limit),
    createOrder: async ({ body }, reply) => (reply.code(201), orderWith(1, body.qty)),
    listInvoices: async () => rows,
  },
};

const [file, style] = process.argv.slice(2);
const text = readFileSync(file, "utf8");
const { schemas } = JSON.parse(text).components;
const { paths } = JSON.parse(text, (_key, value) => (value?.$ref ? schemas[value.$ref.split("/").at(-1)] : value));

const jsonSchemaOf = ({ content }) => content["application/json"].schema;

function schemaOf({ parameters = [], requestBody, responses }) {
  const schema = { response: {} };
  for (const { name, in: place, schema: own } of parameters) {
    (schema[place === "path" ? "params" : "querystring"] ??= { type: "object", properties: {} }).properties[name] = own;
  }
  if (requestBody) schema.body = jsonSchemaOf(requestBody);
  for (const [status, response] of Object.entries(responses)) schema.response[status] = jsonSchemaOf(response);
  return schema;
}

const app = Fastify();
for (const [path, item] of Object.entries(paths)) {
  for (const [method, operation] of Object.entries(item)) {
    const handler = HANDLERS[style][operation.operationId];
    if (handler) app.route({ method, url: path.replace(/\{(\w+)\}/g, ":$1"), schema: schemaOf(operation), handler });
  }
}
await app.listen({ port: 0, host: "127.0.0.1" });
console.log(app.server.address().port);
