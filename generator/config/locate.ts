/** Finds the place in a configuration file that a mistake or an exception is about. */
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { displayPath } from "./paths.js";
import type { Mistake } from "./rules.js";

interface ConfigText {
  file: string;
  cwd: string;
  text: string;
}

type Position = Pick<Diagnostic, "line" | "column" | "excerpt">;

function placeAt(text: string, offset: number): Position {
  const before = text.slice(0, offset).split("\n");
  return placeOf(text, before.length, (before.at(-1)?.length ?? 0) + 1);
}

function placeOf(text: string, line: number, column?: number): Position {
  const excerpt = text.split(/\r?\n/)[line - 1];
  return excerpt === undefined ? {} : { line, excerpt, ...(column !== undefined && { column }) };
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** The file is code, so its keys are looked for as text, each after the one before. A computed key has no line. */
export function locateMistake({ path, ...mistake }: Mistake, { file, cwd, text }: ConfigText): Diagnostic {
  let offset: number | undefined;
  for (const key of path) {
    const pattern = new RegExp(String.raw`(?<![\w$"'])(["']?)${escaped(key)}\1\s*[:(]`, "g");
    pattern.lastIndex = offset === undefined ? 0 : offset + 1;
    offset = pattern.exec(text)?.index ?? offset;
  }
  const place = offset === undefined ? {} : placeAt(text, offset);
  return { severity: "error", ...mistake, file: displayPath(cwd, file), ...place };
}

export function locateError(error: unknown, { file, cwd, text }: ConfigText): Diagnostic {
  const { message = String(error), stack = "" } = Object(error) as Partial<Error>;
  const position = /in JSON at position (\d+)/.exec(message)?.[1];
  const line = new RegExp(String.raw`${escaped(file)}:(\d+)`).exec(`${message}\n${stack}`)?.[1];
  let place: Position = {};
  if (position !== undefined && file.endsWith(".json")) place = placeAt(text, Number(position));
  else if (line !== undefined) place = placeOf(text, Number(line));
  const cause = (message.split("\nRequire stack:")[0] ?? "").replace(/\s+/g, " ").trim();
  return {
    severity: "error",
    code: "invalid-config",
    message: `The configuration cannot be loaded: ${cause.replaceAll(file, displayPath(cwd, file))}`,
    file: displayPath(cwd, file),
    ...place,
  };
}
