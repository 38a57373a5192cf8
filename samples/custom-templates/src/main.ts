import { serve } from "@viewsmith/runtime/node";
import { createApp } from "./api/index.js";
import { views } from "./views/index.js";

const { url } = await serve(createApp({ views }), { port: Number(process.env["PORT"] ?? 3000) });

console.log(`Greetings is listening on ${url}. Look for the Sunset header:
  curl -i ${url}/hello`);
