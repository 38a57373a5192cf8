import { existsSync, mkdirSync, readFileSync, realpathSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Change, type Plan, relativePath, type ViewEdit } from "./changes.js";
import { COPIES_FOLDER } from "./compare.js";
import { changedMeanwhile, isRecordOfRenames, listingFolders, readUnchanged, removeScraps } from "./crash-safety.js";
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
  const replace = ({ file, before, after }: Change): void => {
    if (after === undefined) return;
    readUnchanged(file, before, plan.cwd);
    write(file, after);
  };
  const carryOut = (): void => {
    saveCopies(plan);
    // Renames are followed while the old output still shows them, so that a run that stops here loses none.
    const following = plan.views.filter(({ copy }) => copy !== undefined);
    for (const edit of following) checkUntouched(edit, plan.cwd);
    for (const edit of following) editView(edit);
    const { file: manifest, interim, change } = plan.manifest;
    if (change && plan.changes.length > 0) write(manifest, interim);
    for (const one of plan.changes) if (isRecordOfRenames(one, plan)) replace(one);
    // Deleting comes first: where letter case is ignored, an old name may be a new one too.
    for (const { remove, before } of plan.changes) {
      if (remove === undefined) continue;
      readUnchanged(remove, before, plan.cwd);
      removeFile(remove, plan.out);
    }
    for (const one of plan.changes) if (!isRecordOfRenames(one, plan)) replace(one);
    if (change?.after !== undefined) write(manifest, change.after);

    for (const edit of plan.views) if (edit.copy === undefined) editView(edit);
  };
  try {
    removeScraps(plan);
    const files = [...plan.changes, ...plan.views].flatMap(({ file, copy }) =>
      copy === undefined ? [file] : [file, copy, ignoreFileOf(plan)],
    );
    // A view that is a link is written where it leads.
    for (const { file } of plan.views) if (existsSync(file)) files.push(realpathSync(file));
    listingFolders(files, plan, carryOut);
  } catch (error) {
    throw diskFailure(error, "written", plan.cwd);
  }
}

const ignoreFileOf = ({ cwd }: Plan): string => join(cwd, COPIES_FOLDER, ".gitignore");

function saveCopies(plan: Plan): void {
  for (const { file, before, copy } of [...plan.changes, ...plan.views]) {
    if (copy === undefined) continue;
    const bytes = readUnchanged(file, before, plan.cwd);
    mkdirSync(dirname(copy), { recursive: true });
    if (!existsSync(ignoreFileOf(plan))) writeWhole(ignoreFileOf(plan), "*\n");
    writeWhole(copy, bytes ?? before!);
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

function checkUntouched({ file, before }: ViewEdit, cwd: string): void {
  if ((existsSync(file) ? readFileSync(file, "utf8") : undefined) !== before) throw changedMeanwhile(file, cwd);
}
