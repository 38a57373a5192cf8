import { printable } from "../diagnostics/printable.js";

/** One annotation, as a line for GitHub Actions. `file` is relative to the repository's root. */
export function workflowCommand(
  level: string,
  title: string | undefined,
  file: string | undefined,
  line: number | undefined,
  text: string,
): string {
  const place = file === undefined ? "" : `file=${escapeProperty(file)}${line ? `,line=${line}` : ""},`;
  const heading = escapeProperty(title === undefined ? "viewsmith" : `viewsmith: ${title}`);
  return `::${level} ${place}title=${heading}::${escapeData(text)}\n`;
}

function escapeData(text: string): string {
  return text.split("\n").map(printable).join("\n").replaceAll("%", "%25").replaceAll("\n", "%0A");
}

function escapeProperty(text: string): string {
  return escapeData(text).replaceAll(":", "%3A").replaceAll(",", "%2C");
}
