// Requests per second over loopback: the server on one core, wrk on another, 32 connections.
import { deepStrictEqual, strictEqual } from "node:assert";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { orders } from "../descriptions.mjs";
import { BENCH, builtProject, readBenchFile } from "../project.mjs";
import { heading, interleave, ratio } from "../report.mjs";
import { orderWith } from "../servers/order.mjs";

const GET = "/orders/42?view=full&archived=true&limit=10&fields=id&fields=status";
const ORDER = readBenchFile("order.json");

const exists = (command) => !spawnSync(command, ["--version"]).error;
const onCore = (core, command) =>
  exists("taskset") && availableParallelism() > 1 ? ["taskset", "-c", String(core), ...command] : command;

async function start(children, script, argument = "") {
  const [command, ...args] = onCore(0, [process.execPath, join(BENCH, "servers", script), argument]);
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "inherit"] });
  children.push(child);
  const [port] = await Promise.race([once(child.stdout, "data"), once(child, "exit").then(() => [])]);
  if (!port) throw new Error(`${script} did not start`);
  return `http://127.0.0.1:${Number(port)}`;
}

/** A server that answered wrongly, or did not validate, would make its figure worthless. */
async function verify(url, validates) {
  const post = (body) =>
    fetch(`${url}/orders`, { method: "POST", headers: { "content-type": "application/json" }, body });
  deepStrictEqual(await (await fetch(url + GET)).json(), orderWith(42, 10));
  deepStrictEqual(await (await post(ORDER)).json(), orderWith(1, 3));
  if (!validates) return;
  strictEqual((await fetch(`${url}/orders/42?limit=0`)).status, 400);
  strictEqual((await post(ORDER.replace("ABC-1006", "abc"))).status, 400);
}

function wrk(seconds, args) {
  const [command, ...rest] = onCore(1, ["wrk", "-t1", "-c32", `-d${seconds}s`, ...args]);
  const output = execFileSync(command, rest, { encoding: "utf8" });
  if (/Non-2xx|Socket errors/.test(output)) throw new Error(`Some requests failed:\n${output}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(output)[1]);
}

export async function measure({ rounds, seconds }) {
  if (!exists("wrk")) throw new Error("This row needs wrk on the PATH. On Debian: apt-get install wrk");
  const spec = join(BENCH, "orders.yaml");
  const { folder } = builtProject("orders", spec);
  const script = join(folder, "post.lua");
  writeFileSync(
    script,
    `wrk.method = "POST"\nwrk.headers["Content-Type"] = "application/json"\nwrk.body = [==[${ORDER}]==]\n`,
  );

  const children = [];
  try {
    const urls = {
      bare: await start(children, "bare.mjs"),
      fastify: await start(children, "fastify.mjs", spec),
      hono: await start(children, "hono.mjs"),
      ours: await start(children, "viewsmith.mjs", folder),
      many: await start(children, "viewsmith.mjs", builtProject("many-orders", orders(599)).folder),
    };
    for (const [name, url] of Object.entries(urls)) await verify(url, name !== "bare");

    const loads = { GET: (url) => [url + GET], POST: (url) => ["-s", script, `${url}/orders`] };
    for (const url of Object.values(urls)) for (const load of Object.values(loads)) wrk(seconds, load(url));
    for (const [method, load] of Object.entries(loads)) {
      const tasks = Object.entries(urls).map(([name, url]) => [name, () => wrk(seconds, load(url))]);
      const { bare, fastify, hono, ours, many } = await interleave(rounds, Object.fromEntries(tasks));
      heading(`Requests per second, ${method}`);
      ratio("viewsmith / bare node:http", ours, bare, "per s", { atLeast: 0.9 });
      ratio("viewsmith / Fastify with openapi-glue", ours, fastify, "per s", { atLeast: 1.05 });
      ratio("viewsmith / Hono with Zod", ours, hono, "per s");
      ratio("1,200 routes / 2 routes", many, ours, "per s", { atLeast: 0.95 });
    }
  } finally {
    for (const child of children) child.kill();
  }
}
