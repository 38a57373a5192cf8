import { asAnnotations } from "../report/annotations.js";
import { asJunit } from "../report/junit.js";
import { asMarkdown } from "../report/markdown.js";
import type { Report } from "../report/report.js";
import { asText } from "../report/text.js";
import { hasColor, print, printJson, type Terminal } from "./terminal.js";

export interface ReportFlags {
  format?: "text" | "json" | "markdown" | "github" | "junit" | undefined;
  json?: boolean | undefined;
  quiet?: boolean | undefined;
}

/** Prints a command's report in the format that its flags ask for. `result` is what the library returns, for JSON. */
export function printReport(report: Report, result: unknown, flags: ReportFlags, terminal: Terminal): void {
  const { stdout, env, cwd } = terminal;
  const { format = env["GITHUB_ACTIONS"] === "true" ? "github" : "text" } = flags;
  if (flags.json || format === "json") return printJson(stdout, result);
  if (format === "markdown") return print(stdout, asMarkdown(report));
  if (format === "junit") return print(stdout, asJunit(report));
  const sections = report.sections.filter(({ fails, entries }) => entries.length > 0 && (fails || !flags.quiet));
  if (!flags.quiet || sections.length > 0) print(stdout, asText({ ...report, sections }, hasColor(terminal, stdout)));
  if (format === "github") print(stdout, asAnnotations(report, cwd, env["GITHUB_WORKSPACE"] ?? cwd));
}
