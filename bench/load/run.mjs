// Holds two servers for each of HTTP/1.1 and HTTP/2 under mixed traffic on loopback.
// One runs throughout, and its memory must not grow.
// The other gets SIGTERM halfway, and must answer each request that it has accepted.
//   npm run bench:load -- [--seconds N]
import { fork } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, writeFileSync } from "node:fs";
import { Agent } from "node:http";
import { connect } from "node:http2";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import { load as parseYaml } from "js-yaml";
import { own } from "../children.mjs";
import { BENCH, builtProject, emptyProject, readBenchFile } from "../project.mjs";
import { median } from "../report.mjs";
import { DOWNLOAD, KINDS, send } from "./traffic.mjs";

const CLIENTS = 16;
/** Node.js ends an HTTP/2 session in which a client cancels a thousand streams. */
const SESSION_REQUESTS = 300;
const SAMPLES = 20;
const ALLOWED_GROWTH_MB = 2;

const seconds = Number(parseArgs({ options: { seconds: { type: "string", default: "600" } } }).values.seconds);
const { folder, replyMix, sendPlan } = await buildProject();
const download = join(folder, "download.txt");
writeFileSync(download, DOWNLOAD);
const plans = replyMix.samplePlans(20_000);
const mix = Object.entries(KINDS).flatMap(([kind, [weight, make]]) =>
  Array.from({ length: weight }, () => [kind, make]),
);
const faults = new Map();
const fault = (text) => faults.set(text, (faults.get(text) ?? 0) + 1);
const sent = { requests: 0, plans: 0 };

/** The app has the paths of openapi.yaml, and that of the property tests' mix of replies. */
async function buildProject() {
  const entryPoints = ["reply-mix", "mix-client"].map((name) => join(BENCH, `../__tests__/support/${name}.ts`));
  const tests = emptyProject("load-mix");
  buildSync({ entryPoints, outdir: tests, bundle: true, packages: "external", platform: "node", format: "esm" });
  const [replyMix, { sendPlan }] = await Promise.all(
    ["reply-mix.js", "mix-client.js"].map((file) => import(pathToFileURL(join(tests, file)))),
  );
  const description = parseYaml(readBenchFile("load/openapi.yaml"));
  description.paths["/mix"] = replyMix.MIX_PATH;
  const { folder } = builtProject("load", description);
  copyFileSync(join(tests, "reply-mix.js"), join(folder, "dist/reply-mix.js"));
  return { folder, replyMix, sendPlan };
}

async function start(role, protocol) {
  const args = [folder, protocol, mkdtempSync(join(folder, "uploads-"))];
  const child = own(fork(join(import.meta.dirname, "server.mjs"), args, { execArgv: ["--expose-gc"] }));
  const name = `${role} ${protocol}`;
  const server = { name, child, answered: 0, isStopping: false, isOver: false, exit: once(child, "close") };
  child.on("exit", () => (server.isOver = true));
  const [{ port }] = await once(child, "message");
  child.on("message", (report) => (server.report = report));
  const agent = new Agent({ keepAlive: true });
  const open = () =>
    protocol === "HTTP/2" ? { session: connect(`http://127.0.0.1:${port}`).on("error", () => {}) } : { port, agent };
  server.clients = Promise.all(Array.from({ length: CLIENTS }, () => client(server, open)));
  return server;
}

async function client(server, open) {
  while (!server.isOver) {
    const way = open();
    for (let count = 0; count < SESSION_REQUESTS && !server.isOver; count++) {
      if (way.session?.closed || way.session?.destroyed) break;
      await (count % 3 === 2 ? askPlan(server, way) : askKind(server, way));
    }
    way.session?.close();
  }
}

async function askKind(server, way) {
  // A stride that shares no factor with the length visits every kind, in the same order on each run.
  const id = sent.requests++;
  const [kind, make] = mix[(id * 7919) % mix.length];
  const request = make(id);
  const { status, text, error } = await send(way, request);
  if (error && server.isStopping) await sleep(10);
  else if (!request.status) return;
  else if (error) fault(`${server.name}, ${kind}: ${error}`);
  else if (status !== request.status || text !== (request.text ?? text))
    fault(`${server.name}, ${kind}: wrong answer, ${status}`);
  if (request.status && !error) server.answered++;
}

async function askPlan(server, way) {
  const plan = plans[sent.plans++ % plans.length];
  const outcome = await sendPlan(way, plan);
  if (plan.leaves !== "never" || (server.isStopping && !outcome.status)) return;
  const wrong = replyMix.judge(plan, outcome, download);
  if (wrong) fault(`${server.name}, ${JSON.stringify(plan)}: ${wrong}`);
}

/** SIGTERM under full load. */
async function stop(server) {
  const { name } = server;
  if (server.isOver) throw new Error(`The ${name} server crashed`);
  server.isStopping = true;
  server.child.kill("SIGTERM");
  const [code, signal] = await server.exit;
  await server.clients;
  const { accepted, openStreams, filesLeft, strangeErrors } = server.report;
  console.log(`SIGTERM to the ${name} server: ${accepted} requests accepted, ${server.answered} answered`);
  if (code !== 0) fault(`the ${name} server ended with ${code ?? signal}`);
  if (accepted !== server.answered) fault(`${name}: accepted requests were lost`);
  if (openStreams > 0) fault(`${name}: ${openStreams} streams were never ended`);
  if (filesLeft > 0) fault(`${name}: ${filesLeft} uploads were left on the disk`);
  for (const error of strangeErrors) fault(`the server logged: ${error}`);
}

async function sampleMemory(server) {
  const samples = [];
  while (samples.length < SAMPLES) {
    await sleep((seconds * 1000) / SAMPLES);
    if (server.isOver) throw new Error(`The ${server.name} server crashed`);
    server.child.send("report");
    const [{ heapUsed, rss }] = await once(server.child, "message");
    samples.push({ heap: heapUsed / 2 ** 20, resident: rss / 2 ** 20 });
  }
  return samples;
}

function judgeMemory({ name }, samples) {
  // The first quarter is the warm-up, in which code is compiled and pools fill.
  const quarter = (index, key) =>
    median(samples.slice((index * SAMPLES) / 4, ((index + 1) * SAMPLES) / 4).map((sample) => sample[key]));
  for (const key of ["heap", "resident"]) {
    console.log(
      `${name}, ${key} memory by quarter, MB: ${[0, 1, 2, 3].map((index) => quarter(index, key).toFixed(1)).join(", ")}`,
    );
  }
  if (quarter(3, "heap") > quarter(1, "heap") + ALLOWED_GROWTH_MB) fault(`${name}: the heap grew`);
  if (quarter(3, "resident") > quarter(1, "resident") * 1.25) fault(`${name}: resident memory grew`);
}

async function hold(protocol) {
  const [steady, stopped] = await Promise.all([start("steady", protocol), start("second", protocol)]);
  const [samples] = await Promise.all([sampleMemory(steady), sleep(seconds * 500).then(() => stop(stopped))]);
  await stop(steady);
  judgeMemory(steady, samples);
}

await Promise.all([hold("HTTP/1.1"), hold("HTTP/2")]);
for (const [text, count] of faults) console.log(`FAIL ${text} (${count} times)`);
console.log(`${sent.requests + sent.plans} requests in ${seconds} s, ${faults.size} kinds of fault`);
process.exit(faults.size === 0 ? 0 : 1);
