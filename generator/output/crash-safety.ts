/** What lets a run be killed, or a file be saved under it, without a loss. */
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { failure } from "../diagnostics/diagnostic.js";
import { type Change, type Plan, relativePath, withLf } from "./changes.js";
import { entriesOf } from "./folder.js";
import { isScrap } from "./disk.js";

export const RENAMES_NAME = ".viewsmith-renames";

/** Once the old modules are replaced, only this file shows the renames that are open, so it is written before them. */
export function isRecordOfRenames({ file, after }: Change, { out }: Plan): boolean {
  return after !== undefined && file === join(out, RENAMES_NAME);
}

/**
 * Gives the bytes of a file that the plan replaces or deletes, and stops if they are not what it was made from. The
 * user may have saved the file since, above all while a watcher runs.
 */
export function readUnchanged(file: string, before: string | undefined, cwd: string): Buffer | undefined {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
  const bytes = readFileSync(file);
  if (before !== undefined && withLf(bytes.toString()) === withLf(before)) return bytes;
  throw changedMeanwhile(file, cwd);
}

export function changedMeanwhile(file: string, cwd: string): Error {
  return failure({
    code: "view-changed",
    message: "This file changed while viewsmith was working, so it is left alone",
    hint: "Generate again.",
    file: relativePath(cwd, file),
  });
}

const LIST_ENDING = ".folders.tmp";

/**
 * Runs `work`, which writes `files` through temporary ones beside them. Meanwhile the output folder has a list of their
 * folders, so that the next run finds the temporary file of one that was killed.
 */
export function listingFolders(files: readonly string[], { out }: Plan, work: () => void): void {
  const folders = new Set(files.map((file) => relativePath(out, dirname(file))));
  if (folders.size === 0) return work();
  const list = join(out, `.viewsmith-${process.pid}${LIST_ENDING}`);
  mkdirSync(out, { recursive: true });
  try {
    writeFileSync(list, [...folders].join("\n"));
    work();
  } finally {
    rmSync(list, { force: true });
  }
}

/** Deletes the temporary files of runs that were killed. */
export function removeScraps({ scraps, out }: Plan): void {
  for (const scrap of scraps) {
    const isList = basename(scrap).endsWith(LIST_ENDING) && existsSync(scrap);
    for (const folder of isList ? readFileSync(scrap, "utf8").split("\n") : []) {
      const files = entriesOf(resolve(out, folder)).map(({ name }) => resolve(out, folder, name));
      for (const file of files) if (file !== scrap && isScrap(file)) rmSync(file, { force: true });
    }
    rmSync(scrap, { force: true });
  }
}
