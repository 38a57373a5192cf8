// Servers that have had a few requests and then a full garbage collection. See runtime/src/hosts/node-ticks.ts.
import { setTimeout } from "node:timers/promises";
import { orders } from "../descriptions.mjs";
import { builtProject } from "../project.mjs";
import { heading, pooledRatio } from "../report.mjs";
import { demandTools, loadInTurns, peer, warmUp, withServers } from "../wrk.mjs";
import { GET, WARM_UP } from "./requests.mjs";

const COLLECTING = ["--expose-gc", "--import", "./collect.mjs"];

async function round(servers, seconds) {
  for (let sent = 0; sent < 30; sent++)
    await Promise.all(servers.map(async ({ url }) => (await fetch(url + GET)).text()));
  for (const { pid } of servers) process.kill(pid, "SIGUSR2");
  await setTimeout(500);
  await warmUp(servers, { target: GET }, WARM_UP.GET);
  return loadInTurns(servers, { target: GET }, seconds);
}

export async function measure({ rounds, seconds }) {
  demandTools();
  const { folder, spec } = builtProject("collected", orders(0));
  const commands = {
    viewsmith: [...COLLECTING, "viewsmith.mjs", folder, "sync"],
    ordinary: [...COLLECTING, "fastify.mjs", spec, "sync"],
    helped: [...COLLECTING, ...peer("fastify.mjs", spec, "sync")],
  };
  const results = [];
  while (results.length < rounds) results.push(await withServers(commands, (servers) => round(servers, seconds)));
  const [ours, ordinary, helped] = Object.keys(commands).map((_, index) => results.map((all) => all[index].cpu));
  heading("CPU time for each GET after a full garbage collection");
  pooledRatio("viewsmith / Fastify", ours, ordinary, "µs");
  pooledRatio("viewsmith / Fastify with fast-ticks.mjs", ours, helped, "µs");
}
