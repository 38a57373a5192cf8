import { displayPath, STDIN } from "../config/paths.js";
import type { Api } from "../config/select-apis.js";
import { failure, ViewsmithError } from "../diagnostics/diagnostic.js";
import { printable } from "../diagnostics/printable.js";
import { showFailure } from "./failures.js";
import type { Flags } from "./flags.js";
import type { Invocation } from "./invocation.js";
import { print } from "./terminal.js";
import { WatchedFiles } from "./watched-files.js";

/**
 * Builds, and builds again after each change to a file that the last build read, until the signal aborts.
 * A failure is shown and the watch goes on, unless it involves no file whose change could mend it.
 */
export async function watch<Given extends Flags>(
  invocation: Invocation<Given>,
  signal: AbortSignal,
  build: (invocation: Invocation<Given>) => Promise<unknown>,
): Promise<void> {
  const { terminal, flags } = invocation;
  const say = (text: string): void => print(terminal.stderr, flags.quiet || flags.json ? "" : text);
  let files = new WatchedFiles();
  for (let isFirst = true; !signal.aborted; isFirst = false) {
    const start = performance.now();
    const earlier = files;
    const current = (files = new WatchedFiles());
    try {
      await build({ ...invocation, onFile: (path) => current.add(path) });
      say(`Done in ${Math.round(performance.now() - start)} ms. Watching for changes; Ctrl+C stops.`);
    } catch (error) {
      if (isFirst && isUsage(error)) throw error;
      await showFailure(error, invocation);
      // A failed build may have stopped before it reached the file that mends it.
      current.keep(earlier);
      say("Watching for changes; Ctrl+C stops.");
    }
    const [first, ...others] = await current.changes(signal);
    if (first === undefined) return;
    say(
      `\nChanged: ${printable(displayPath(terminal.cwd, first))}${others.length > 0 ? ` and ${others.length} more` : ""}`,
    );
  }
}

function isUsage(error: unknown): boolean {
  return error instanceof ViewsmithError && error.diagnostics.some(({ code }) => code === "usage");
}

/** Standard input can be read only once. */
export function checkWatchable(apis: readonly Api[]): void {
  if (!apis.some(({ settings }) => settings.spec === STDIN || settings.overlays?.includes(STDIN))) return;
  throw failure({ code: "usage", message: "Standard input cannot be watched.", hint: "Name a file instead." });
}
