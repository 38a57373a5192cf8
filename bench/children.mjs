// Processes that must not outlive the benchmark. A server that is stopped between its turns would stay for ever.
import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];
const children = new Set();
const exitFor = (signal) => process.exit(128 + constants.signals[signal]);

process.on("exit", () => children.forEach((child) => child.kill("SIGKILL")));

/** Gives `child` back. Signals are caught only while there is one, as a listener would have to wait for synchronous work. */
export function own(child) {
  if (children.size === 0) for (const signal of SIGNALS) process.on(signal, exitFor);
  children.add(child);
  return child.on("exit", () => {
    children.delete(child);
    if (children.size === 0) for (const signal of SIGNALS) process.off(signal, exitFor);
  });
}
