import { displayPath } from "../config/paths.js";
import { type Diagnostic, ViewsmithError } from "../diagnostics/diagnostic.js";
import { type Invocation, showDiagnostics } from "./invocation.js";
import { print, printJson } from "./terminal.js";

const SYSTEM_ERRORS = new Map([
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EROFS", "the file system is read-only"],
  ["ENOSPC", "the disk is full"],
  ["ENOENT", "it does not exist"],
  ["EISDIR", "it is a folder"],
  ["ENOTDIR", "a part of its path is not a folder"],
  ["EEXIST", "a file is in the way"],
]);

/** Undefined for an error that is not the fault of the input or of the machine. */
function diagnosticsOf(error: unknown, cwd: string): readonly Diagnostic[] | undefined {
  if (error instanceof ViewsmithError) return error.diagnostics;
  const { syscall, code = "", path, message = "" } = Object(error) as Partial<NodeJS.ErrnoException>;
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
