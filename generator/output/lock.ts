/**
 * One run at a time plans and writes a folder. Each run that wants it makes a file of its own, and goes ahead if it
 * then finds no other. So a dead run's file can be deleted without the risk of deleting a live run's in its place.
 */
import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, realpathSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { failure } from "../diagnostics/diagnostic.js";
import { relativePath } from "./changes.js";
import { isRunning } from "./disk.js";

/** A dead run's process id may be given to another program, so a run also shows that it lives by touching its file. */
const TOUCH_MS = 1000;
const ABANDONED_MS = 30_000;
const MAX_WAIT_MS = 120_000;

/** The folder's key, the process id, and a UUID. */
const LOCK_NAME = /^[\da-f]{16}\.(\d+)\.[\da-f-]{36}$/;

export interface LockOptions {
  cwd: string;
  /** Called once if the folder is still taken after a second. */
  onWait?: ((message: string) => void) | undefined;
}

/** The locks of this process. A file with its id that is not here was left by an earlier one, as in a container. */
const held = new Set<string>();

/** Runs `work` once no other run has any of the `folders`, which are absolute. */
export async function withLocks<Result>(
  folders: readonly (string | undefined)[],
  options: LockOptions,
  work: () => Promise<Result>,
): Promise<Result> {
  const taken: string[] = [];
  const timer = setInterval(() => taken.forEach(touch), TOUCH_MS).unref();
  try {
    // All runs take them in the same order, so that no two wait for each other.
    for (const folder of new Set(folders.flatMap((one) => (one === undefined ? [] : realPathOf(one))).toSorted())) {
      const file = await acquire(folder, options);
      if (file !== undefined) taken.push(file);
    }
    return await work();
  } finally {
    clearInterval(timer);
    taken.forEach(release);
  }
}

/** Outside the project, so that a run that is killed leaves nothing there to commit. */
export function locksFolder(): string {
  return join(tmpdir(), `viewsmith-locks-${process.getuid?.() ?? "user"}`);
}

async function acquire(folder: string, { cwd, onWait }: LockOptions): Promise<string | undefined> {
  const key = createHash("sha256").update(folder).digest("hex").slice(0, 16);
  const own = join(locksFolder(), `${key}.${process.pid}.${randomUUID()}`);
  const start = performance.now();
  for (;;) {
    let other: number | undefined;
    try {
      mkdirSync(dirname(own), { recursive: true, mode: 0o700 });
      writeFileSync(own, "", { flag: "wx" });
      held.add(own);
      other = otherHolder(key, own);
    } catch {
      // With no temporary folder to write to, each file is still checked just before it is replaced.
      release(own);
      return undefined;
    }
    if (other === undefined) return own;
    release(own);

    const busy = `Another viewsmith run (process ${other}) is writing ${relativePath(cwd, folder)}`;
    const waited = performance.now() - start;
    if (waited > MAX_WAIT_MS) {
      throw failure({ code: "output-locked", message: busy, hint: "Let it finish or stop it, and generate again." });
    }
    if (waited > 1000) {
      onWait?.(`${busy}. Waiting for it.`);
      onWait = undefined;
    }
    // Two runs that saw each other must not try again at the same moment.
    await sleep(20 + Math.random() * 60);
  }
}

/** The process id of a live run that has or wants the lock. The files of dead runs go. */
function otherHolder(key: string, own: string): number | undefined {
  for (const name of readdirSync(dirname(own))) {
    // Any user can put a link where the folder belongs, so nothing but a lock is ever deleted.
    const pid = Number(LOCK_NAME.exec(name)?.[1]);
    if (!pid) continue;
    const file = join(dirname(own), name);
    const touched = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const isLive = held.has(file) || (pid !== process.pid && isRunning(pid) && Date.now() - touched < ABANDONED_MS);
    if (!isLive) release(file);
    else if (file !== own && name.startsWith(key)) return pid;
  }
  return undefined;
}

function touch(file: string): void {
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // Another run has taken this one for dead.
  }
}

function release(file: string): void {
  held.delete(file);
  if (existsSync(file)) rmSync(file, { force: true });
}

/** Of a folder that may not exist yet. */
function realPathOf(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
}
