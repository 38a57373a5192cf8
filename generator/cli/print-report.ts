import { printableJson } from "../diagnostics/printable.js";
import { asAnnotations } from "../report/annotations.js";
import { asJunit } from "../report/junit.js";
import { asMarkdown } from "../report/markdown.js";
import type { Report } from "../report/report.js";
import { asText } from "../report/text.js";
import { hasColor, type Output, print, type Terminal } from "./terminal.js";

export interface ReportFlags {
  format?: "text" | "json" | "markdown" | "github" | "junit" | undefined;
  json?: boolean | undefined;
  quiet?: boolean | undefined;
}

/** Prints a command's report in the format that its flags ask for. `result` is what the library returns, for JSON. */
export function printReport(report: Report, result: object, flags: ReportFlags, terminal: Terminal): void {
  const { stdout, env, cwd } = terminal;
  const { format = env["GITHUB_ACTIONS"] === "true" ? "github" : "text" } = flags;
  if (flags.json || format === "json") return printJsonInPieces(stdout, result);
  if (format === "markdown") return print(stdout, asMarkdown(report));
  if (format === "junit") return print(stdout, asJunit(report));
  const sections = report.sections.filter(({ fails, entries }) => entries.length > 0 && (fails || !flags.quiet));
  if (!flags.quiet || sections.length > 0) print(stdout, asText({ ...report, sections }, hasColor(terminal, stdout)));
  if (format === "github") print(stdout, asAnnotations(report, cwd, env["GITHUB_WORKSPACE"] ?? cwd));
}

/** The text of `printJson`, one item of a list at a time. Thousands of changes may each list thousands of operations. */
function printJsonInPieces(output: Output, result: object): void {
  const indented = (value: unknown, indent: string): string =>
    printableJson(JSON.stringify(value, undefined, 2)).replaceAll("\n", `\n${indent}`);
  const entries = Object.entries(result).filter(([, value]) => value !== undefined);
  for (const [index, [key, value]] of entries.entries()) {
    output.write(`${index === 0 ? "{" : ","}\n  ${JSON.stringify(key)}: `);
    if (!Array.isArray(value) || value.length === 0) output.write(indented(value, "  "));
    else {
      for (const [nth, item] of value.entries())
        output.write(`${nth === 0 ? "[" : ","}\n    ${indented(item, "    ")}`);
      output.write("\n  ]");
    }
  }
  output.write(entries.length === 0 ? "{}\n" : "\n}\n");
}
