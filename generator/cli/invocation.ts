/** What the commands share: finding their APIs, working through them, and showing diagnostics. */
import { findUpwards } from "../config/project.js";
import { type Api, checkApart, selectApis, withOut, withSpec } from "../config/select-apis.js";
import type { Layered, Settings } from "../config/settings.js";
import { type Diagnostic, ViewsmithError } from "../diagnostics/diagnostic.js";
import type { Observer } from "../pipeline.js";
import { type Flags, optionsOf } from "./flags.js";
import { startProgress } from "./progress.js";
import { hasColor, print, type Terminal } from "./terminal.js";

export interface Invocation<Given extends Flags = Flags> {
  terminal: Terminal;
  /** The whole command line after the program's name. */
  args: readonly string[];
  /** The arguments that are neither the command nor flags. */
  operands: readonly string[];
  spec: string | undefined;
  flags: Given;
  /** Set while watching. */
  onFile?: ((path: string) => void) | undefined;
}

export function configuredApis({ terminal, spec, flags, onFile }: Invocation): Promise<Api<Layered>[]> {
  const options = { ...optionsOf(flags), spec };
  return selectApis({ options, cwd: terminal.cwd, config: flags.config, api: flags.api, onFile });
}

export async function describedApis(invocation: Invocation): Promise<Api[]> {
  return (await configuredApis(invocation)).map((api) => withSpec(api, invocation.terminal.cwd));
}

export async function generatedApis(invocation: Invocation): Promise<Api[]> {
  const apis = (await describedApis(invocation)).map(withOut);
  checkApart(apis);
  return apis;
}

/** Does the work for each API with a progress line. If any fails, it throws with the diagnostics of all that do. */
export async function forEachApi<Options extends Settings, Result extends object>(
  apis: readonly Api<Options>[],
  { terminal, onFile }: Invocation,
  work: (settings: Options, observer: Observer) => Promise<Result>,
): Promise<(Api<Options> & Result)[]> {
  const progress = startProgress(
    terminal,
    apis.map(({ settings }) => settings.spec),
  );
  const results: (Api<Options> & Result)[] = [];
  const failures: ViewsmithError[] = [];
  for (const api of apis) {
    try {
      results.push({
        ...api,
        ...(await work(api.settings, { onFile, onStep: progress.step })),
      });
    } catch (error) {
      if (!(error instanceof ViewsmithError)) throw error;
      failures.push(error);
    } finally {
      progress.clear();
    }
  }
  if (failures.length > 0) throw new ViewsmithError(distinct(failures.flatMap(({ diagnostics }) => diagnostics)));
  return results;
}

/** Several APIs may come from one description. */
function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()];
}

export async function showDiagnostics(
  diagnostics: readonly Diagnostic[],
  { terminal, flags }: Pick<Invocation, "terminal" | "flags">,
): Promise<void> {
  if (diagnostics.length === 0) return;
  const { formatDiagnostics } = await import("../diagnostics/format.js");
  const options = { color: hasColor(terminal, terminal.stderr), all: flags.allWarnings === true };
  print(terminal.stderr, formatDiagnostics(distinct(diagnostics), options));
}

export async function showWarnings(
  warnings: readonly Diagnostic[],
  invocation: Pick<Invocation, "terminal" | "flags">,
): Promise<void> {
  if (!invocation.flags.quiet) await showDiagnostics(warnings, invocation);
}

/** How to call this program from `cwd`. Without a local install, `npx` would ask a registry for the bare name. */
export function programName(cwd: string): string {
  return findUpwards(cwd, "node_modules/.bin/viewsmith") === undefined ? "viewsmith" : "npx viewsmith";
}
