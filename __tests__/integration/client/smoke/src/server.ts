import { serve } from "@viewsmith/runtime/node";
import { app } from "./app.js";

console.log(JSON.stringify({ port: (await serve(app, { port: 0 })).port }));
