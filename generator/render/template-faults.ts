import { closest } from "../diagnostics/closest.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";

/** One template's text. */
export interface TemplateFile {
  /** Its path within the templates folder, with forward slashes: `partials/view-members.hbs`. */
  name: string;
  /** What messages call it. */
  file: string;
  source: string;
  /** The preset that it comes from. The project's own templates have none. */
  preset?: string | undefined;
}

/** As Handlebars counts: lines from 1 and columns from 0. */
export interface Position {
  line: number;
  column?: number | undefined;
}

export function templateFault(
  { file, source }: TemplateFile,
  at: Position | undefined,
  message: string,
  hint?: string,
): Diagnostic {
  const excerpt = at && source.split("\n")[at.line - 1];
  return {
    severity: "error",
    code: "invalid-template",
    message,
    ...(hint !== undefined && { hint }),
    file,
    ...(at && { line: at.line }),
    ...(at?.column !== undefined && { column: at.column + 1 }),
    ...(excerpt !== undefined && { excerpt }),
  };
}

/** Offers the closest of the known names, and else `otherwise`. */
export function suggestion(word: string, known: Iterable<string>, otherwise: string): string {
  const near = closest(word, known);
  return near === undefined ? otherwise : `Did you mean ${near}?`;
}
