// Servers as processes on one core, and wrk on another. Reads CPU time from /proc, so it needs Linux.
import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { own } from "./children.mjs";
import { BENCH } from "./project.mjs";

/** /proc counts in hundredths of a second. */
const TICK_MICROSECONDS = 10_000;

/** Long enough for a hundred requests or more, so that a server has the processor's caches to itself. */
const TURN_MILLISECONDS = 15;

const exists = (command) => !spawnSync(command, ["--version"]).error;
const canPin = exists("taskset") && availableParallelism() > 1;
const onCore = (core, command) => (canPin ? ["taskset", "-c", String(core), ...command] : command);

/** The arguments that start a peer at its fastest. */
export const peer = (...line) => ["--import", "./fast-ticks.mjs", ...line];

export function demandTools() {
  if (!exists("wrk")) throw new Error("This group needs wrk on the PATH. On Debian: apt-get install wrk");
  if (!existsSync("/proc/self/schedstat")) throw new Error("This group reads CPU time from /proc, so it needs Linux.");
}

/** Runs Node in bench/servers with each list of arguments, gives the servers to `work` by name, and ends them. */
export async function withServers(commands, work) {
  const children = [];
  const start = async ([name, line]) => {
    const [command, ...args] = onCore(0, [process.execPath, ...line]);
    const child = own(spawn(command, args, { cwd: join(BENCH, "servers"), stdio: ["ignore", "pipe", "inherit"] }));
    const exit = once(child, "exit");
    children.push({ child, exit });
    const [port] = await Promise.race([once(child.stdout, "data"), exit.then(() => [])]);
    if (!port) throw new Error(`${name} did not start`);
    return { name, pid: child.pid, url: `http://127.0.0.1:${Number(port)}` };
  };
  try {
    return await work(await Promise.all(Object.entries(commands).map(start)));
  } finally {
    for (const { child } of children) child.kill("SIGKILL");
    await Promise.all(children.map(({ exit }) => exit));
  }
}

/**
 * Microseconds of all threads. `stat` tells user time from the kernel's, but by sampling and in whole ticks.
 * `schedstat` has their sum in nanoseconds.
 */
function cpuTime(pid) {
  const read = (file) => readFileSync(`/proc/${pid}/${file}`, "utf8");
  const threads = readdirSync(`/proc/${pid}/task`).map((id) => parseInt(read(`task/${id}/schedstat`)) / 1000);
  const user = read("stat").split(") ").at(-1).split(" ")[11] * TICK_MICROSECONDS;
  return { user, all: threads.reduce((sum, time) => sum + time) };
}

/** Gives the number of `requests`, and the server's microseconds for each: `cpu` in all, and `user`. */
async function load({ pid, url }, { target, script }, seconds) {
  const flags = ["-t1", "-c32", `-d${seconds}s`, "--timeout=30s", ...(script ? ["-s", script] : [])];
  const [command, ...args] = onCore(1, ["wrk", ...flags, url + target]);
  const before = cpuTime(pid);
  const { stdout } = await promisify(execFile)(command, args);
  const after = cpuTime(pid);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`Some requests failed:\n${stdout}`);
  const requests = Number(/(\d+) requests in/.exec(stdout)[1]);
  return { requests, cpu: (after.all - before.all) / requests, user: (after.user - before.user) / requests };
}

/** By count and not by time, so that a slow machine does not end up measuring the compiler. */
export function warmUp(servers, request, count) {
  const warm = async (server) => {
    for (let sent = 0; sent < count;) sent += (await load(server, request, 1)).requests;
  };
  return Promise.all(servers.map(warm));
}

/**
 * Loads all servers, and lets one at a time run, for `seconds` in all. A shared machine changes its pace from one second
 * to the next, and short turns slow each server alike. Gives what `load` gives, and the `rate` while the server ran.
 */
export async function loadInTurns(servers, request, seconds) {
  const ran = servers.map(() => 0);
  let hasEnded = false;
  for (const { pid } of servers) process.kill(pid, "SIGSTOP");
  const loads = servers.map((server) => load(server, request, Math.ceil(seconds * servers.length)));
  for (const pending of loads) pending.catch(() => {}).then(() => (hasEnded = true));
  for (let turn = 0; ; turn = (turn + 1) % servers.length) {
    const start = performance.now();
    process.kill(servers[turn].pid, "SIGCONT");
    await setTimeout(TURN_MILLISECONDS);
    process.kill(servers[turn].pid, "SIGSTOP");
    ran[turn] += (performance.now() - start) / 1000;
    if (hasEnded) break;
  }
  const results = await Promise.all(loads);
  for (const { pid } of servers) process.kill(pid, "SIGCONT");
  return results.map((result, index) => ({ ...result, rate: result.requests / ran[index] }));
}
