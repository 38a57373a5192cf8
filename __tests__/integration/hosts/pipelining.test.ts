/** One connection that sends many requests at once. */
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { toExpress } from "../../../runtime/src/entries/express.js";
import { toFastify } from "../../../runtime/src/entries/fastify.js";
import { createListener } from "../../../runtime/src/entries/node.js";
import { decode, smallApp, text, until } from "../../runtime/hosts/handlers.js";
import { requireTool } from "../tools/tools.js";
import { head, WireClient } from "./wire-client.js";

const HOSTS = {
  Node: (app) => createServer(createListener(app)),
  // Its middleware lets later requests overtake earlier ones.
  Express: (app) =>
    createServer(
      requireTool("express")().use(
        (request, _response, next) => setTimeout(next, request.url === "/3" ? 50 : 0),
        toExpress(app),
      ),
    ),
  Fastify: async (app) => (await requireTool("fastify")().register(toFastify(app)).ready()).server,
};

describe.each(Object.entries(HOSTS))("under %s", (_name, serverOf) => {
  let server;
  let client;
  async function start(answer) {
    server = await serverOf(smallApp(answer));
    await once(server.listen(0, "127.0.0.1"), "listening");
    client = await WireClient.open(server.address().port);
  }
  afterEach(() => (client.socket.destroy(), server.close()));

  test("a client that reads nothing has few requests run, and few more read", async () => {
    let [calls, read] = [0, 0];
    const body = "x".repeat(1_000_000);
    await start(async () => (calls++, text(body)));
    server.on("request", () => read++);
    client.socket.pause().write(head("GET /").repeat(100_000));
    await until(() => calls > 16);
    await sleep(300);
    // The system's buffers take some replies, and Node reads 64 KiB at a time.
    expect(calls).toBeLessThan(60);
    expect(read).toBeLessThan(10_000);
  });

  test("a client that reads gets every reply, in order", async () => {
    await start(async (incoming) => text(decode(await incoming.bytes(999)).trim()));
    const numbers = Array.from({ length: 1500 }, (_, index) => String(index));
    client.socket.write(
      numbers
        .map((one) => head(`POST /${one}`, "Content-Type: text/plain", "Content-Length: 200") + one.padEnd(200))
        .join(""),
    );
    const bodies = [];
    while (bodies.length < numbers.length) bodies.push((await client.reply()).body);
    expect(bodies).toEqual(numbers);
  });
});
