// Holds two servers under mixed traffic on loopback. One runs throughout, and its memory must not grow.
// The other gets SIGTERM halfway, and must answer each request that it has accepted.
//   npm run bench:load -- [--seconds N]
import { fork } from "node:child_process";
import { once } from "node:events";
import { Agent } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { builtProject } from "../project.mjs";
import { median } from "../report.mjs";
import { KINDS, send } from "./traffic.mjs";

const CLIENTS = 32;
const SAMPLES = 20;
const ALLOWED_GROWTH_MB = 2;

const seconds = Number(parseArgs({ options: { seconds: { type: "string", default: "600" } } }).values.seconds);
const { folder } = builtProject("load", join(import.meta.dirname, "openapi.yaml"));
const mix = Object.entries(KINDS).flatMap(([kind, [weight, make]]) =>
  Array.from({ length: weight }, () => [kind, make]),
);
const faults = new Map();
const fault = (text) => faults.set(text, (faults.get(text) ?? 0) + 1);
let sent = 0;

async function start() {
  const child = fork(join(import.meta.dirname, "server.mjs"), [folder], { execArgv: ["--expose-gc"] });
  const server = { child, answered: 0, isStopping: false, isOver: false, exit: once(child, "close") };
  process.on("exit", () => child.kill("SIGKILL"));
  child.on("exit", () => (server.isOver = true));
  const [{ port }] = await once(child, "message");
  child.on("message", (report) => (server.report = report));
  const agent = new Agent({ keepAlive: true });
  server.clients = Promise.all(Array.from({ length: CLIENTS }, () => client(server, port, agent)));
  return server;
}

async function client(server, port, agent) {
  while (!server.isOver) {
    // A stride that shares no factor with the length visits every kind, in the same order on each run.
    const id = sent++;
    const [kind, make] = mix[(id * 7919) % mix.length];
    const request = make(id);
    const { status, text, error } = await send(port, agent, request);
    if (error && server.isStopping) await sleep(10);
    else if (!request.status) continue;
    else if (error) fault(`${kind}: ${error}`);
    else if (status !== request.status || text !== (request.text ?? text)) fault(`${kind}: wrong answer, ${status}`);
    if (request.status && !error) server.answered++;
  }
}

/** SIGTERM under full load. */
async function stop(server, name) {
  if (server.isOver) throw new Error(`The ${name} server crashed`);
  server.isStopping = true;
  server.child.kill("SIGTERM");
  const [code, signal] = await server.exit;
  await server.clients;
  const { accepted, openStreams, strangeErrors } = server.report;
  console.log(`SIGTERM to the ${name} server: ${accepted} requests accepted, ${server.answered} answered`);
  if (code !== 0) fault(`the ${name} server ended with ${code ?? signal}`);
  if (accepted !== server.answered) fault("accepted requests were lost");
  if (openStreams > 0) fault(`${openStreams} streams were never ended`);
  for (const error of strangeErrors) fault(`the server logged: ${error}`);
}

async function sampleMemory(server) {
  const samples = [];
  while (samples.length < SAMPLES) {
    await sleep((seconds * 1000) / SAMPLES);
    if (server.isOver) throw new Error("The steady server crashed");
    server.child.send("report");
    const [{ heapUsed, rss }] = await once(server.child, "message");
    samples.push({ heap: heapUsed / 2 ** 20, resident: rss / 2 ** 20 });
  }
  return samples;
}

const [steady, stopped] = await Promise.all([start(), start()]);
const [samples] = await Promise.all([sampleMemory(steady), sleep(seconds * 500).then(() => stop(stopped, "second"))]);
await stop(steady, "steady");

// The first quarter is the warm-up, in which code is compiled and pools fill.
const quarter = (index, key) =>
  median(samples.slice((index * SAMPLES) / 4, ((index + 1) * SAMPLES) / 4).map((sample) => sample[key]));
for (const key of ["heap", "resident"]) {
  console.log(
    `${key} memory by quarter, MB: ${[0, 1, 2, 3].map((index) => quarter(index, key).toFixed(1)).join(", ")}`,
  );
}
if (quarter(3, "heap") > quarter(1, "heap") + ALLOWED_GROWTH_MB) fault("the heap grew");
if (quarter(3, "resident") > quarter(1, "resident") * 1.25) fault("resident memory grew");
for (const [text, count] of faults) console.log(`FAIL ${text} (${count} times)`);
console.log(`${sent} requests in ${seconds} s, ${faults.size} kinds of fault`);
process.exit(faults.size === 0 ? 0 : 1);
