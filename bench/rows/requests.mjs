// CPU time for each request, and requests per second, over loopback. docs/performance.md has the method.
import { deepStrictEqual, strictEqual } from "node:assert";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import yaml from "js-yaml";
import { orders } from "../descriptions.mjs";
import { builtProject, INIT_FLAGS, readBenchFile } from "../project.mjs";
import { heading, pooledRatio } from "../report.mjs";
import { orderWith, pick, rows } from "../servers/replies.mjs";
import { demandTools, loadInTurns, peer, warmUp, withServers } from "../wrk.mjs";

export const GET = "/orders/42?view=full&archived=true&limit=10&fields=id&fields=status";
const ORDER = readBenchFile("order.json");

/** What `viewsmith init` turns on. */
const INIT = { flags: INIT_FLAGS, options: '{ "strictPermissions": true }' };

/** Enough for the engine to have optimised what a request runs. */
export const WARM_UP = { GET: 36_000, POST: 21_000, list: 12_000 };
const STYLES = ["sync", "async"];
const LISTERS = ["bare", "Fastify sync", "init sync"];

/** orders.yaml and list.yaml as one description. */
function description(copies) {
  const [document, list] = [orders(copies), yaml.load(readBenchFile("list.yaml"))];
  Object.assign(document.paths, list.paths);
  Object.assign(document.components.schemas, list.components.schemas);
  return document;
}

function prepare() {
  const plain = builtProject("orders", description(0));
  const init = builtProject("orders-init", description(0), INIT.flags);
  const many = builtProject("many-orders", description(599), INIT.flags);
  const commands = {
    bare: peer("bare.mjs"),
    Hono: peer("hono.mjs"),
    many: ["viewsmith.mjs", many.folder, "sync", INIT.options],
  };
  for (const style of STYLES) {
    commands[`Fastify ${style}`] = peer("fastify.mjs", plain.spec, style);
    commands[`plain ${style}`] = ["viewsmith.mjs", plain.folder, style];
    commands[`init ${style}`] = ["viewsmith.mjs", init.folder, style, INIT.options];
  }
  const script = join(plain.folder, "post.lua");
  writeFileSync(
    script,
    `wrk.method = "POST"\nwrk.headers["Content-Type"] = "application/json"\nwrk.body = [==[${ORDER}]==]\n`,
  );
  return {
    commands,
    loads: { GET: { target: GET }, POST: { target: "/orders", script }, list: { target: "/invoices" } },
  };
}

/** A server that answered wrongly, or did not validate, would make its figure worthless. */
async function verify({ name, url }) {
  const post = (body) =>
    fetch(`${url}/orders`, { method: "POST", headers: { "content-type": "application/json" }, body });
  deepStrictEqual(await (await fetch(url + GET)).json(), orderWith(42, 10));
  deepStrictEqual(await (await post(ORDER)).json(), orderWith(1, 3));
  if (LISTERS.includes(name)) deepStrictEqual(await (await fetch(`${url}/invoices`)).json(), rows.map(pick));
  if (name === "bare") return;
  strictEqual((await fetch(`${url}/orders/42?limit=0`)).status, 400);
  strictEqual((await post(ORDER.replace("ABC-1006", "abc"))).status, 400);
}

/** Gives `figures[load][server]`, each with `cpu`, `user` and `rate`. */
async function round(all, loads, seconds) {
  const figures = {};
  for (const names of [["GET", "POST"], ["list"]]) {
    const servers = names.includes("list") ? all.filter(({ name }) => LISTERS.includes(name)) : all;
    for (const name of names) await warmUp(servers, loads[name], WARM_UP[name] / 3);
    for (const name of names) {
      // The other load has made the engine compile some code anew.
      await warmUp(servers, loads[name], WARM_UP[name]);
      const results = await loadInTurns(servers, loads[name], seconds);
      figures[name] = Object.fromEntries(servers.map((server, index) => [server.name, results[index]]));
    }
  }
  // Last, as a refused request would teach the compiler paths that the load does not take.
  for (const server of all) await verify(server);
  return figures;
}

const LABELS = { plain: "no options", init: "init's options" };

function reportCpu(name, of) {
  const above = (server) => of(server, "cpu").map((cost, index) => cost - of("bare", "cpu")[index]);
  heading(`CPU time for each request, ${name}`);
  for (const style of STYLES) {
    for (const [options, label] of Object.entries(LABELS)) {
      const [ours, theirs] = [`${options} ${style}`, `Fastify ${style}`];
      pooledRatio(`${style}, ${label} / bare`, of(ours, "cpu"), of("bare", "cpu"), "µs");
      pooledRatio("  / Fastify", of(ours, "cpu"), of(theirs, "cpu"), "µs");
      pooledRatio("  user time only / Fastify's", of(ours, "user"), of(theirs, "user"), "µs");
      pooledRatio("  above bare / Fastify above bare", above(ours), above(theirs), "µs");
    }
  }
  pooledRatio("sync, no options / Hono with Zod", of("plain sync", "cpu"), of("Hono", "cpu"), "µs");
  pooledRatio("1,200 routes / 3 routes", of("many", "cpu"), of("init sync", "cpu"), "µs");
}

function reportRates(name, of) {
  const compare = (label, ours, theirs) => pooledRatio(label, of(ours, "rate"), of(theirs, "rate"), "per s");
  heading(`Requests per second, ${name}`);
  for (const style of STYLES) {
    for (const [options, label] of Object.entries(LABELS)) {
      compare(`${style}, ${label} / bare`, `${options} ${style}`, "bare");
      compare("  / Fastify", `${options} ${style}`, `Fastify ${style}`);
    }
  }
  compare("sync, no options / Hono with Zod", "plain sync", "Hono");
  compare("1,200 routes / 3 routes", "many", "init sync");
}

function reportList(of) {
  heading("A list of 50 rows with a Date and undeclared columns, with init's options");
  for (const [other, label] of [
    ["bare", "bare, picking by hand"],
    ["Fastify sync", "Fastify"],
  ]) {
    pooledRatio(`CPU time / ${label}`, of("init sync", "cpu"), of(other, "cpu"), "µs");
    pooledRatio(`Requests / ${label}`, of("init sync", "rate"), of(other, "rate"), "per s");
  }
}

export async function measure({ rounds, seconds }) {
  demandTools();
  const { commands, loads } = prepare();
  const results = [];
  for (let index = 0; index < rounds; index++) {
    // Each round starts with another server.
    const turned = (servers) => servers.map((_, turn) => servers[(index + turn) % servers.length]);
    results.push(await withServers(commands, (servers) => round(turned(servers), loads, seconds)));
  }
  const figuresOf = (name) => (server, key) => results.map((figures) => figures[name][server][key]);
  console.log(`\nRequests: the mean of ${rounds} fresh processes of each server, and its standard error`);
  for (const name of ["GET", "POST"]) {
    reportCpu(name, figuresOf(name));
    reportRates(name, figuresOf(name));
  }
  reportList(figuresOf("list"));
}
