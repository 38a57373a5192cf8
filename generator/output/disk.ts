import { chmodSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { failure } from "../diagnostics/diagnostic.js";
import { SYSTEM_ERRORS } from "../diagnostics/system-errors.js";
import { relativePath } from "./changes.js";

const SCRAP = /^\.viewsmith-(\d+)(?:\.folders)?\.tmp$/;

/** Whenever the process dies, the file holds either all of its old content or all of the new. */
export function writeWhole(file: string, content: string | Buffer, options: { keepMode?: boolean } = {}): void {
  const temporary = join(dirname(file), `.viewsmith-${process.pid}.tmp`);
  try {
    writeFileSync(temporary, content);
    if (options.keepMode) chmodSync(temporary, statSync(file).mode);
    renameSync(temporary, file);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw Object.assign(error as Error, { path: file });
  }
}

/** Whether this is the temporary file of a run that is over. Another run, such as a watcher, may be under way. */
export function isScrap(path: string): boolean {
  const owner = SCRAP.exec(basename(path))?.[1];
  return owner !== undefined && (Number(owner) === process.pid || !isRunning(Number(owner)));
}

export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Words a failed system call for the user. Any other error is given back as it is. */
export function diskFailure(error: unknown, action: "read" | "written", cwd: string): unknown {
  const { code, syscall, path, message } = error as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) return error;
  const file = path === undefined ? undefined : relativePath(cwd, path);
  return failure({
    code: action === "read" ? "unreadable-output" : "unwritable-output",
    message: `${file ?? "The output"} cannot be ${action}: ${SYSTEM_ERRORS.get(code) ?? message}`,
    ...(action === "written" && { hint: "Mend that and generate again: the next run completes the output." }),
    ...(file !== undefined && { file }),
  });
}
