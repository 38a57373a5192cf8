import { copyFileSync, existsSync, mkdirSync, readFileSync, realpathSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { failure } from "../diagnostics/diagnostic.js";
import { type Plan, relativePath, type ViewEdit } from "./changes.js";
import { COPIES_FOLDER } from "./compare.js";
import { diskFailure, writeWhole } from "./disk.js";

/** Carries a plan out. Wherever it stops, the manifest owns every generated file, so the next run can finish. */
export async function applyPlan(plan: Plan): Promise<void> {
  const folders = new Set<string>();
  const write = (file: string, content: string): void => {
    const folder = dirname(file);
    if (!folders.has(folder)) mkdirSync(folder, { recursive: true });
    folders.add(folder);
    writeWhole(file, content);
  };
  const editView = (edit: ViewEdit): void => {
    checkUntouched(edit, plan.cwd);
    if (edit.before === undefined) write(edit.file, edit.after);
    else writeWhole(realpathSync(edit.file), edit.after, { keepMode: true });
  };
  try {
    for (const scrap of plan.scraps) rmSync(scrap, { force: true });
    saveCopies(plan);
    // Renames are followed while the old output still shows them, so that a run that stops here loses none.
    const following = plan.views.filter(({ copy }) => copy !== undefined);
    for (const edit of following) checkUntouched(edit, plan.cwd);
    for (const edit of following) editView(edit);
    const { file: manifest, interim, change } = plan.manifest;
    if (change && plan.changes.length > 0) write(manifest, interim);
    // Deleting comes first: where letter case is ignored, an old name may be a new one too.
    for (const { remove } of plan.changes) if (remove !== undefined) removeFile(remove, plan.out);
    for (const { file, after } of plan.changes) if (after !== undefined) write(file, after);
    if (change?.after !== undefined) write(manifest, change.after);

    for (const edit of plan.views) if (edit.copy === undefined) editView(edit);
  } catch (error) {
    throw diskFailure(error, "written", plan.cwd);
  }
}

function saveCopies({ changes, views, cwd }: Plan): void {
  for (const { file, copy } of [...changes, ...views]) {
    if (copy === undefined) continue;
    mkdirSync(dirname(copy), { recursive: true });
    const ignore = join(cwd, COPIES_FOLDER, ".gitignore");
    if (!existsSync(ignore)) writeWhole(ignore, "*\n");
    copyFileSync(file, copy);
  }
}

/** The folders that this leaves empty go too. */
function removeFile(file: string, out: string): void {
  rmSync(file, { force: true });
  try {
    for (let folder = dirname(file); relativePath(out, folder) !== "."; folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // The first folder that still holds something ends the climb.
  }
}

/** The user may have saved the file since it was read, above all while a watcher runs. */
function checkUntouched({ file, before }: ViewEdit, cwd: string): void {
  if ((existsSync(file) ? readFileSync(file, "utf8") : undefined) === before) return;
  throw failure({
    code: "view-changed",
    message: "This file changed while viewsmith was working, so it is left alone",
    hint: "Generate again.",
    file: relativePath(cwd, file),
  });
}
