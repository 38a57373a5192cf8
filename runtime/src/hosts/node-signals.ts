/** After the servers have closed, how long the process has to end by itself. */
const LAST_WORK = 1000;

const closers = new Map<NodeJS.Signals, Set<() => Promise<void>>>();
let stopping = false;

/** Closes on a signal, with every other server of the process. Returns the function that undoes this. */
export function closeOnSignals(signals: readonly NodeJS.Signals[], close: () => Promise<void>): () => void {
  for (const signal of signals) {
    // First in line, to see the listeners of `process.once` before they take themselves off.
    if (!closers.has(signal)) process.prependListener(signal, stop);
    closers.set(signal, (closers.get(signal) ?? new Set()).add(close));
  }
  return () => {
    for (const signal of signals) {
      const remaining = closers.get(signal);
      if (!remaining?.delete(close) || remaining.size > 0) continue;
      closers.delete(signal);
      process.off(signal, stop);
    }
  };
}

function stop(signal: NodeJS.Signals): void {
  // Listening takes away the signal's power to end the process. Whoever else listens has taken that job on.
  const endsProcess = process.listenerCount(signal) - bystanders() <= 1;
  if (stopping) {
    // A second Ctrl-C is a person who will not wait. A second SIGTERM is often a wrapper passing the first one on.
    if (signal === "SIGINT" && endsProcess) process.exit(130);
    return;
  }
  stopping = true;
  void Promise.allSettled([...(closers.get(signal) ?? [])].map((close) => close())).then((results) => {
    stopping = false;
    for (const result of results) {
      if (result.status === "fulfilled") continue;
      console.error(result.reason);
      process.exitCode = 1;
    }
    if (endsProcess) setTimeout(() => process.exit(), LAST_WORK).unref();
  });
}

type Counted = { count?: number } | undefined;

/**
 * The listeners of signal-exit, which many tools load. They end the process only if nobody else listens, so they would
 * wait for us as we wait for them. Versions 3 and 4 each publish their count, to recognise one another.
 */
function bystanders(): number {
  const third = Reflect.get(process, "__signal_exit_emitter__") as Counted;
  const fourth = Reflect.get(globalThis, Symbol.for("signal-exit emitter")) as Counted;
  return (third?.count ?? 0) + (fourth?.count ?? 0);
}
