// Hono with Zod schemas that say what orders.yaml says.
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { z } from "zod";
import { orderWith } from "./replies.mjs";

const text = (min, max) => z.string().min(min).max(max);
const getOrder = z.object({
  orderId: z.coerce.number().int().min(1),
  view: z.enum(["summary", "full"]).optional(),
  archived: z.stringbool().optional(),
  limit: z.coerce.number().int().min(1).max(100).optional(),
  fields: z.array(z.string()).optional(),
});
const address = z.strictObject({
  street: text(0, 200),
  city: text(0, 100),
  postcode: z.string().regex(/^[A-Z0-9 ]{3,10}$/),
  country: text(2, 2),
});
const item = z.strictObject({
  sku: z.string().regex(/^[A-Z]{3}-[0-9]{4}$/),
  name: text(1, 100),
  qty: z.int().min(1).max(100),
  price: z.number().min(0),
  size: z.enum(["S", "M", "L"]).optional(),
});
const newOrder = z.strictObject({
  reference: z.string().regex(/^ORD-[0-9]{6}$/),
  externalId: z.int().optional(),
  currency: z.enum(["EUR", "USD", "GBP"]),
  qty: z.int().min(1).max(1000),
  gift: z.boolean().optional(),
  note: text(0, 500).optional(),
  tags: z.array(text(1, 30)).max(10).optional(),
  customer: z.strictObject({ name: text(1, 100), email: z.string().regex(/^[^@ ]+@[^@ ]+$/), address }),
  items: z.array(item).min(1).max(50),
});

const app = new Hono()
  .get("/orders/:orderId", (context) => {
    const { req } = context;
    const { data } = getOrder.safeParse({
      ...req.query(),
      fields: req.queries("fields"),
      orderId: req.param("orderId"),
    });
    return data ? context.json(orderWith(data.orderId, data.limit)) : context.body(null, 400);
  })
  .post("/orders", async (context) => {
    const { data } = newOrder.safeParse(await context.req.json());
    return data ? context.json(orderWith(1, data.qty), 201) : context.body(null, 400);
  });
serve({ fetch: app.fetch, port: 0, hostname: "127.0.0.1" }, ({ port }) => console.log(port));
