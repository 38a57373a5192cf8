import type { Awaitable } from "../../../runtime/src/http/awaitable.js";
import type { Incoming } from "../../../runtime/src/http/incoming.js";
import { type RunningServer, serve, type ServeOptions } from "../../../runtime/src/entries/node.js";
import type { RenderedReply } from "../../../runtime/src/http/reply.js";
import { type SmallApp, smallApp, text } from "../../runtime/hosts/handlers.js";
import { head, WireClient } from "./wire-client.js";

export interface SmallServer extends RunningServer {
  app: SmallApp;
  /** A connection that is already open. */
  client: WireClient;
  open(): Promise<WireClient>;
}

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** Serves `answer` until the end of the test. `/next` is always answered, for `expectUsable`. */
export async function start(
  answer: (incoming: Incoming) => Awaitable<RenderedReply>,
  options: ServeOptions = {},
): Promise<SmallServer> {
  const app = smallApp((incoming) => (incoming.target === "/next" ? text("next") : answer(incoming)));
  const running = await serve(app, { port: 0, signals: [], ...options });
  cleanUps.push(running.close);
  const open = async (): Promise<WireClient> => {
    const client = await WireClient.open(running.port);
    cleanUps.push(() => client.socket.destroy());
    return client;
  };
  return { ...running, app, open, client: await open() };
}

export async function expectUsable(client: WireClient): Promise<void> {
  expect(await client.ask(head("GET /next"))).toMatchObject({ status: 200, body: "next" });
}
