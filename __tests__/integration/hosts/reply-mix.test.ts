import { once } from "node:events";
import { Agent } from "node:http";
import { connect, createServer } from "node:http2";
import type { AddressInfo } from "node:net";
import { createListener, serve } from "../../../runtime/src/entries/node.js";
import { mixApp } from "../../support/check-mix.js";
import { sendPlan } from "../../support/mix-client.js";

describe("no failure passes for success or goes unhandled, and every stream is closed", () => {
  test("over HTTP/1.1", async () => {
    const { app, expectSound } = await mixApp();
    const { port, close } = await serve(app, { port: 0, signals: [], grace: 100 });
    const agent = new Agent({ keepAlive: true });
    await expectSound((plan) => sendPlan({ port, agent }, plan), 1000).finally(() => (agent.destroy(), close()));
  });

  test("over HTTP/2", async () => {
    const { app, expectSound } = await mixApp();
    const server = createServer(createListener(app)).listen(0, "127.0.0.1");
    await once(server, "listening");
    const session = connect(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    await expectSound((plan) => sendPlan({ session }, plan), 1000).finally(() => (session.destroy(), server.close()));
  });
});
