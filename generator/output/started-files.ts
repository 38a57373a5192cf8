/** The extra files that are written once. They are the user's from then on, so the manifest does not list them. */
import { lstatSync } from "node:fs";
import { resolve } from "node:path";
import { failure } from "../diagnostics/diagnostic.js";
import type { StartedFile } from "../render/rendered.js";
import { relativePath, type ViewEdit } from "./changes.js";

/** Those that are missing. `others` are the other edits to the user's files, and `outs` the generated folders. */
export function planStartedFiles(
  started: readonly StartedFile[],
  others: readonly ViewEdit[],
  outs: readonly string[],
  cwd: string,
): ViewEdit[] {
  const taken = new Set(others.map(({ file }) => file.toLowerCase()));
  return started.flatMap(({ folder, path, content }): ViewEdit[] => {
    const file = resolve(cwd, folder, path);
    const refuse = (fault: string, hint: string): Error =>
      failure({ code: "invalid-extra-file", message: `${relativePath(cwd, file)} cannot be started: ${fault}`, hint });
    if (outs.some((out) => !/^(?:\.\.\/|\w:)/.test(relativePath(out, file)))) {
      throw refuse("it lies in the output folder", "Give startIn a folder of your own, such as test.");
    }
    if (lstatSync(file, { throwIfNoEntry: false })) return [];
    if (taken.has(file.toLowerCase())) throw refuse("a view is started there", "Give the extra file another path.");
    return [{ file, after: content, methods: [], paths: [], isExtra: true }];
  });
}
