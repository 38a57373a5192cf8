// Processes that must not outlive the benchmark. A server that is stopped between its turns would stay for ever.
import { spawn } from "node:child_process";
import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];
const children = new Set();
const exitFor = (signal) => process.exit(128 + constants.signals[signal]);

process.on("exit", () => children.forEach((child) => child.kill("SIGKILL")));

/** As `spawn`. Signals are caught only while there is a child, as a listener would have to wait for synchronous work. */
export function spawnOwn(command, args, options) {
  const child = spawn(command, args, options);
  if (children.size === 0) for (const signal of SIGNALS) process.on(signal, exitFor);
  children.add(child);
  return child.on("exit", () => {
    children.delete(child);
    if (children.size === 0) for (const signal of SIGNALS) process.off(signal, exitFor);
  });
}
