import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const POLL_MS = 60;
const SETTLE_MS = 25;
/** With thousands of files, looking may take at most this share of the time. */
const DUTY = 0.05;

function stateOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : "missing";
  } catch {
    return "unreadable";
  }
}

/**
 * The files that one build read or looked for, as they were then. It polls by path, because change events are lost
 * when an editor saves by renaming, when a branch switch replaces a folder, and on mounted volumes.
 */
export class WatchedFiles {
  readonly #states = new Map<string, string>();

  /** Call it before reading, so that an edit during the build starts another. */
  add(path: string): void {
    if (!this.#states.has(path)) this.#states.set(path, stateOf(path));
  }

  keep(earlier: WatchedFiles): void {
    for (const [path, state] of earlier.#states) if (!this.#states.has(path)) this.#states.set(path, state);
  }

  /** The paths that changed, once they have stopped changing; none if the signal aborts first. */
  async changes(signal: AbortSignal): Promise<string[]> {
    const changed = new Set<string>();
    while (!signal.aborted) {
      const start = performance.now();
      const fresh = this.#refresh();
      if (fresh.length === 0 && changed.size > 0) return [...changed];
      for (const path of fresh) changed.add(path);
      const pause = changed.size > 0 ? SETTLE_MS : Math.max(POLL_MS, (performance.now() - start) / DUTY);
      await sleep(pause);
    }
    return [];
  }

  #refresh(): string[] {
    const changed: string[] = [];
    for (const [path, before] of this.#states) {
      const now = stateOf(path);
      if (now === before) continue;
      this.#states.set(path, now);
      changed.push(path);
    }
    return changed;
  }
}
