import { serve } from "@viewsmith/runtime/node";
import { createApp } from "./api/index.js";
import { views } from "./views/index.js";

// A demonstration: whoever sends the key "staff" has that role.
const app = createApp({
  views,
  security: { key: ({ credential }) => ({ user: { id: credential, roles: [credential] } }) },
});
const { url } = await serve(app, { port: Number(process.env["PORT"] ?? 3000) });

console.log(`Greetings is listening on ${url}. Look for the Sunset header:
  curl -i ${url}/hello
Only staff may delete:
  curl -i -X DELETE -H "X-Key: guest" ${url}/greetings/Ada`);
