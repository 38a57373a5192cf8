import { type Command, CommanderError } from "commander";
import type { Flags } from "./flags.js";
import { createProgram, type Loader } from "./program.js";
import { type ExitCode, printJson, type Terminal } from "./terminal.js";

async function execute<Given extends Flags>(
  load: Loader<Given>,
  command: Command,
  args: readonly string[],
  terminal: Terminal,
): Promise<ExitCode> {
  const operands = command.args;
  const spec = command.registeredArguments[0]?.name() === "spec" ? operands[0] : undefined;
  const invocation = { terminal, args, operands, spec, flags: command.opts() as Given };
  try {
    const work = await load();
    return await work(invocation);
  } catch (error) {
    const { showFailure } = await import("./failures.js");
    await showFailure(error, invocation);
    return 2;
  }
}

/** Runs one command line. */
export async function run(args: readonly string[], terminal: Terminal): Promise<ExitCode> {
  let exitCode: ExitCode = 0;
  const program = createProgram(
    terminal,
    (load) =>
      async function (this: Command): Promise<void> {
        exitCode = await execute(load, this, args, terminal);
      },
  );
  try {
    await program.parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return 0;
    if (args.includes("--json")) {
      const message = error.message.replace(/^error: /, "");
      printJson(terminal.stdout, { diagnostics: [{ severity: "error", code: "usage", message }] });
    }
    return 2;
  }
}
