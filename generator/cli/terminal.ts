import { printable, printableJson } from "../diagnostics/printable.js";

export interface Output {
  write(text: string): unknown;
  isTTY?: boolean;
  columns?: number;
}

/** All that a command knows of the process it runs in. */
export interface Terminal {
  cwd: string;
  env: Readonly<Record<string, string | undefined>>;
  stdout: Output;
  stderr: Output;
  /** For commands that run until stopped. Once it is called, they must end by themselves when the signal aborts. */
  stopSignal(): AbortSignal;
}

/** 0: done, or current. 1: drift. 2: bad input or usage. */
export type ExitCode = 0 | 1 | 2;

/** Follows https://no-color.org and https://force-color.org. */
export function hasColor({ env }: Terminal, output: Output): boolean {
  if (env["NO_COLOR"]) return false;
  if (env["FORCE_COLOR"]) return env["FORCE_COLOR"] !== "0";
  return output.isTTY === true && env["TERM"] !== "dumb";
}

/** Writes text that ends in one line break, or nothing for none. */
export function print(output: Output, text: string): void {
  if (text !== "") output.write(text.endsWith("\n") ? text : `${text}\n`);
}

export function printJson(output: Output, value: unknown): void {
  print(output, printableJson(JSON.stringify(value, undefined, 2)));
}

export function counted(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Rows in aligned columns. */
export function table(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = (cells[0] ?? []).map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  ");
  return cells.map((row) => line(row).trimEnd()).join("\n");
}

export function whenAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve();
    else signal.addEventListener("abort", () => resolve(), { once: true });
  });
}

/** `toLocaleString` would load locale data, which takes longer than generating a small description's schemas. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");
}
