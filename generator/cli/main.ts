#!/usr/bin/env node
import nodeModule from "node:module";
import { setFlagsFromString } from "node:v8";

// Node 22 and later keep compiled code between runs. It must be on before the rest is loaded.
(nodeModule as { enableCompileCache?: () => unknown }).enableCompileCache?.();

/** The first signal asks the command to finish. A second one finds no listener, and so ends the process. */
function stopSignal(): AbortSignal {
  const controller = new AbortController();
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  const stop = (): void => {
    for (const signal of signals) process.off(signal, stop);
    controller.abort();
  };
  for (const signal of signals) process.on(signal, stop);
  return controller.signal;
}

/** A reader that has had enough, as in `viewsmith routes | head`, is no failure. */
function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") throw error;
}

async function main(): Promise<void> {
  const { stdout, stderr, env } = process;
  stdout.on("error", ignoreClosedPipe);
  stderr.on("error", ignoreClosedPipe);
  const { run } = await import("./run.js");
  if (process.argv[2] !== "serve") {
    // A run is too short for the optimizer to finish its large jobs. With small ones it takes a fifth less time.
    setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
    // The heap would otherwise grow fourfold before what the earlier stages left behind is collected.
    setFlagsFromString("--heap-growing-percent=200");
  }
  process.exitCode = await run(process.argv.slice(2), { cwd: process.cwd(), env, stdout, stderr, stopSignal });
}

void main();
