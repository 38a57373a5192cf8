import { displayPath } from "../config/paths.js";
import { type Diagnostic, ViewsmithError } from "../diagnostics/diagnostic.js";
import { SYSTEM_ERRORS } from "../diagnostics/system-errors.js";
import { type Invocation, showDiagnostics } from "./invocation.js";
import { print, printJson } from "./terminal.js";

/** Undefined for an error that is not the fault of the input or of the machine. */
function diagnosticsOf(error: unknown, cwd: string): readonly Diagnostic[] | undefined {
  if (error instanceof ViewsmithError) return error.diagnostics;
  const { syscall, code, path, message = "" } = Object(error) as Partial<NodeJS.ErrnoException>;
  if (syscall === undefined) return undefined;
  const cause = SYSTEM_ERRORS.get(code);
  const plain = cause && path ? `Cannot use ${displayPath(cwd, path)}: ${cause}.` : message;
  return [{ severity: "error", code: "system", message: plain }];
}

/** Says why a command failed. Only a fault in viewsmith itself gets a stack trace. */
export async function showFailure(error: unknown, invocation: Pick<Invocation, "terminal" | "flags">): Promise<void> {
  const { terminal, flags } = invocation;
  const diagnostics = diagnosticsOf(error, terminal.cwd);
  if (diagnostics === undefined) {
    const { stack = String(error) } = Object(error) as Partial<Error>;
    print(terminal.stderr, `viewsmith has hit a fault of its own. Please report it, with the description.\n${stack}`);
  }
  if (flags.json) {
    printJson(terminal.stdout, {
      diagnostics: diagnostics ?? [{ severity: "error", code: "internal", message: String(error) }],
    });
  } else if (diagnostics !== undefined) {
    await showDiagnostics(diagnostics, invocation);
    if (diagnostics.every(({ severity }) => severity === "warning")) {
      print(terminal.stderr, "Failed, as strict mode allows no warnings.");
    }
  }
}
