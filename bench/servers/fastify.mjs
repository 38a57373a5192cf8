import Fastify from "fastify";
import openapiGlue from "fastify-openapi-glue";
import { orderWith } from "./order.mjs";

const serviceHandlers = {
  getOrder: async ({ params, query }) => orderWith(params.orderId, query.limit),
  createOrder: async ({ body }, reply) => (reply.code(201), orderWith(1, body.qty)),
};
const app = Fastify().register(openapiGlue, { specification: process.argv[2], serviceHandlers });
await app.listen({ port: 0, host: "127.0.0.1" });
console.log(app.server.address().port);
