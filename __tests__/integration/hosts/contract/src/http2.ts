import { createServer } from "node:http2";
import { createListener, serve } from "@viewsmith/runtime/node";
import { app } from "./app.ts";

if (process.argv[2] === "listener") {
  const listener = createListener(app);
  const server = createServer(listener).on("checkContinue", listener.checkContinue);
  server.listen(0, "127.0.0.1", () => console.log(JSON.stringify(server.address())));
} else {
  const { port, server } = await serve(app, { port: 0, server: createServer() });
  server.updateSettings({ maxConcurrentStreams: 100 });
  console.log(JSON.stringify({ port }));
}
