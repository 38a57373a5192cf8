import type { Style } from "../../operation.js";
import { type Unescape, unescapeForm, unescapePercents } from "./escapes.js";

/** How one text holds a list or an object. Without a syntax, a list's name is repeated and an object is JSON. */
export interface Syntax {
  /** The character between items. */
  readonly separator?: string;
  /** Whether an object is `a=1,b=2` and not `a,1,b,2`. */
  readonly assigns?: boolean;
  /** The text is JSON: all of the `value`, or in a form, where a list's name is repeated, one `field`. */
  readonly json?: "value" | "field";
  /** The text is one item of a list, so it is no list of one itself. */
  readonly item?: boolean;
  /** For a form: the syntax of each field that has an `encoding`. */
  readonly members?: ReadonlyMap<string, Syntax | undefined>;
}

const SEPARATORS: Partial<Record<Style, string>> = { spaceDelimited: " ", pipeDelimited: "|", tabDelimited: "\t" };

/** A URL must escape all of these but the comma, so no item can hold them. */
const ESCAPED: Record<string, RegExp> = { " ": /[ +]|%20/, "|": /\||%7c/i, "\t": /\t|%09/, ",": /,|%2c/i };

export function explodes(style: Style, explode: boolean | undefined): boolean {
  return explode ?? (style === "form" || style === "cookie");
}

/** Whether each item or member is a field of its own, as in `id=1&id=2` and `r=1&g=2`. */
export function spreads(style: Style, explode: boolean | undefined): boolean {
  return explodes(style, explode) && style !== "deepObject" && style !== "simple" && style !== "label";
}

export function syntaxOfStyle(style: Style, explode: boolean | undefined): Syntax | undefined {
  if (style === "deepObject" || spreads(style, explode)) return undefined;
  return { separator: SEPARATORS[style] ?? (style === "label" && explode ? "." : ","), assigns: explode };
}

/** `%2C` is data where the items are text. Elsewhere it separates them, as many clients escape every comma. */
export function splitItems(text: string, separator: string, unescape: Unescape, ofText: boolean): string[] {
  if (text === "") return [];
  const escaped = unescape === unescapeForm || unescape === unescapePercents;
  return text.split((escaped && !(separator === "," && ofText) && ESCAPED[separator]) || separator);
}
