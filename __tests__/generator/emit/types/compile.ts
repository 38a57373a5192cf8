/** Asks the compiler many questions at once, as each start of it takes a second. */
import { typeErrors } from "../../../support/type-check.js";

/**
 * Compiles each line in a block of its own, with every named schema in `S`. Gives each line's errors, and those of the
 * generated schema modules.
 */
export function compileLines(
  generated: ReadonlyMap<string, string>,
  lines: readonly string[],
  options: Parameters<typeof typeErrors>[1] = {},
): { byLine: string[][]; inSchemas: string[] } {
  const files = new Map([...generated].filter(([path]) => path.startsWith("schemas/")));
  const head =
    'import type * as S from "./schemas/index.js"; declare function given<T>(): T; declare function is<T>(value: T): void;';
  files.set("lines.ts", [head, ...lines.map((line) => `{ ${line} }`)].join("\n"));

  const byLine = lines.map((): string[] => []);
  const inSchemas: string[] = [];
  for (const error of typeErrors(files, options)) {
    const line = /^lines\.ts:(\d+):/.exec(error)?.[1];
    (byLine[Number(line) - 2] ?? inSchemas).push(error);
  }
  return { byLine, inSchemas };
}
