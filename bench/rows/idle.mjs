// Servers that have had a few requests and then none, as in production. See runtime/src/hosts/node-ticks.ts.
import { setTimeout } from "node:timers/promises";
import { orders, range } from "../descriptions.mjs";
import { builtProject } from "../project.mjs";
import { heading, pooledRatio } from "../report.mjs";
import { demandTools, loadInTurns, peer, warmUp, withServers } from "../wrk.mjs";
import { GET, WARM_UP } from "./requests.mjs";

/** Long enough for V8 to collect all garbage. */
const IDLE_SECONDS = 35;

export async function measure({ rounds, seconds }) {
  demandTools();
  const { folder, spec } = builtProject("idle", orders(0));
  const kinds = [["viewsmith.mjs", folder, "sync"], ["fastify.mjs", spec, "sync"], peer("fastify.mjs", spec, "sync")];
  const commands = range(rounds, () => kinds).flat();
  const results = await withServers({ ...commands }, async (servers) => {
    for (let sent = 0; sent < 30; sent++)
      await Promise.all(servers.map(async ({ url }) => (await fetch(url + GET)).text()));
    await setTimeout(IDLE_SECONDS * 1000);
    await warmUp(servers, { target: GET }, WARM_UP.GET);
    return loadInTurns(servers, { target: GET }, seconds);
  });
  const [ours, ordinary, helped] = kinds.map((_, kind) =>
    range(rounds, (round) => results[round * kinds.length + kind].cpu),
  );
  heading(`CPU time for each GET after ${IDLE_SECONDS} idle seconds`);
  pooledRatio("viewsmith / Fastify", ours, ordinary, "µs");
  pooledRatio("viewsmith / Fastify with fast-ticks.mjs", ours, helped, "µs");
}
