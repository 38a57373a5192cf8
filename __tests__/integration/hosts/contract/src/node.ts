import { serve } from "@viewsmith/runtime/node";
import { app } from "./app.ts";

// As a database's pool would, this keeps the process from ending by itself.
setInterval(() => {}, 60_000);
const { port } = await serve(app, { port: 0, grace: 1500, onClose: () => console.log("closed") });
console.log(JSON.stringify({ port }));
