import { statSync } from "node:fs";
import { printable } from "../diagnostics/printable.js";
import type { Terminal } from "./terminal.js";

const PATIENCE_MS = 300;
const LARGE_BYTES = 1_000_000;
const CLEAR_LINE = "\r\u001b[K";

export interface Progress {
  step(label: string): void;
  clear(): void;
}

function isLarge(file: string): boolean {
  try {
    return statSync(file).size > LARGE_BYTES;
  } catch {
    return false;
  }
}

/**
 * One line on a terminal that names the current step. The steps block the event loop, so no timer could tell that
 * the work is long: the line appears at once for a large description, and else when a step starts late.
 */
export function startProgress({ stderr, env }: Terminal, specs: readonly string[]): Progress {
  const isInteractive = stderr.isTTY === true && env["TERM"] !== "dumb";
  const showFrom = performance.now() + (isInteractive && specs.some(isLarge) ? 0 : PATIENCE_MS);
  let isShown = false;
  return {
    step(label) {
      if (!isInteractive || performance.now() < showFrom) return;
      stderr.write(CLEAR_LINE + `${printable(label)}...`.slice(0, (stderr.columns || 80) - 1));
      isShown = true;
    },
    clear() {
      if (isShown) stderr.write(CLEAR_LINE);
      isShown = false;
    },
  };
}
