import { type RunningServer, serve as listen } from "viewsmith/runtime/node";
import { onlyApi } from "../../config/select-apis.js";
import { failure } from "../../diagnostics/diagnostic.js";
import { printable } from "../../diagnostics/printable.js";
import { firstRequest } from "../first-request.js";
import type { Flags } from "../flags.js";
import { describedApis, forEachApi, type Invocation, showWarnings } from "../invocation.js";
import { buildStandIn, type StandIn } from "../serve/stand-in-app.js";
import { counted, type ExitCode, print, whenAborted } from "../terminal.js";
import { checkWatchable, watch } from "../watch.js";

export interface ServeFlags extends Flags {
  port: number;
  echo?: true;
  basePath?: string;
  cors?: string[];
  watch?: true;
}

const GRACE_MS = 1000;
const PORT_FAULTS = new Map([
  ["EADDRINUSE", "is in use"],
  ["EACCES", "needs more privileges"],
]);

async function start({ app }: StandIn, port: number): Promise<RunningServer> {
  try {
    return await listen(app, { port, host: "127.0.0.1", signals: [], grace: GRACE_MS });
  } catch (error) {
    const fault = PORT_FAULTS.get((error as NodeJS.ErrnoException).code ?? "");
    if (fault === undefined) throw error;
    const hint = "Choose another with --port; --port 0 finds a free one.";
    throw failure({ code: "usage", message: `Port ${port} ${fault}.`, hint });
  }
}

function announcement({ api, basePath, referencePath }: StandIn, url: string, flags: ServeFlags): string {
  const address = printable(url + basePath);
  if (flags.quiet) return address;
  const request = firstRequest(api, url + basePath);
  const mode = flags.echo ? "Echoing" : "Mocking";
  return [
    `${mode} ${printable(api.title)} (${counted(api.operations.length, "operation")}) at ${address}`,
    ...(referencePath === undefined ? [] : [`  Reference: ${url}${referencePath}`]),
    ...(request === undefined ? [] : [`  Try:       ${request}`]),
  ].join("\n");
}

export async function serve(invocation: Invocation<ServeFlags>): Promise<ExitCode> {
  const { terminal, flags } = invocation;
  const { stdout } = terminal;
  // A pipe that nobody drains would stall the server.
  const log = stdout.isTTY && !flags.quiet ? (line: string): void => print(stdout, printable(line)) : undefined;
  let server: RunningServer | undefined;
  let stopped = flags.watch ? terminal.stopSignal() : undefined;

  const load = async (current: Invocation<ServeFlags>): Promise<void> => {
    const apis = [onlyApi(await describedApis(current))];
    if (flags.watch) checkWatchable(apis);
    const [standIn] = await forEachApi(apis, current, (settings, observer) => {
      // From here on there may be a scratch folder. Until then, as while reading standard input, a signal may just kill.
      const beforeScratch = (): unknown => (stopped ??= terminal.stopSignal());
      return buildStandIn(settings, { ...flags, log, beforeScratch }, observer);
    });
    if (standIn === undefined || stopped?.aborted) return;
    await showWarnings(standIn.warnings, current);
    await server?.close();
    server = await start(standIn, server?.port ?? flags.port);
    print(stdout, announcement(standIn, server.url, flags));
  };

  try {
    if (stopped !== undefined) await watch(invocation, stopped, load);
    else await load(invocation);
    if (stopped !== undefined) await whenAborted(stopped);
  } finally {
    await server?.close();
  }
  return 0;
}
