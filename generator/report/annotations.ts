import { resolve } from "node:path";
import { displayPath } from "../config/paths.js";
import { printable } from "../diagnostics/printable.js";
import { detailLines, type Report, shortened } from "./report.js";
import { workflowCommand } from "./workflow-command.js";

/** Workflow commands for GitHub Actions. `root` is that of the repository. */
export function asAnnotations({ sections, warnings }: Report, cwd: string, root: string): string {
  const fileOf = (file: string | undefined): string | undefined => file && displayPath(root, resolve(cwd, file));
  const annotations = sections
    .filter(({ level }) => level !== "note")
    .flatMap(({ level, entries }) =>
      entries.map((entry) => {
        const { file, line, isOld } = entry.place ?? {};
        const text = [printable(entry.message), ...detailLines(entry, shortened)].join("\n");
        return workflowCommand(level, entry.code, fileOf(file), isOld ? undefined : line, text);
      }),
    );
  for (const { code, file, line, message } of warnings)
    annotations.push(workflowCommand("warning", code, fileOf(file), line, printable(message)));
  return annotations.join("");
}
