import { VARIABLE } from "../http/path-template.js";
import { unescapePercents } from "../wire/parameters/syntax/escapes.js";

/** A segment of a path template as the text around its variables: `{x}x{y}.png` is `["", "x", ".png"]`. */
export type Literals = readonly string[];

/** Escapes that mean the same as their character: letters, digits, spaces, and all that is not ASCII. */
const PLAIN_ESCAPES = /(?:%(?:20|3\d|[46][1-9a-f]|[57][\da]|[89a-f][\da-f]))+/gi;

export function literalsOf(segment: string): Literals {
  return segment
    .split(VARIABLE)
    .filter((_, index) => index % 2 === 0)
    .map(decodePlain);
}

/** Escaped punctuation stays escaped, so that `%3A` in a value is never taken for the colon of `{id}:cancel`. */
function decodePlain(text: string): string {
  return text.replace(PLAIN_ESCAPES, (escapes) => unescapePercents(escapes) ?? escapes);
}

/**
 * The values of a segment that mixes text and variables. Earlier variables take as much as they can, so
 * `{name}.{ending}` splits at the last dot. One pass from the right does that without backtracking.
 */
export function matchMixed(literals: Literals, sent: string): string[] | undefined {
  const segment = decodePlain(sent);
  const start = literals[0]!.length;
  let end = segment.length - literals.at(-1)!.length;
  if (!segment.startsWith(literals[0]!) || !segment.endsWith(literals.at(-1)!)) return undefined;
  if (end <= start || isInsideEscape(segment, end)) return undefined;

  const values: string[] = [];
  for (let index = literals.length - 2; index > 0; index--) {
    const literal = literals[index]!;
    let at = end - literal.length;
    do at = segment.lastIndexOf(literal, at - 1);
    while (at > start && isInsideEscape(segment, at));
    if (at <= start) return undefined;
    values.unshift(segment.slice(at + literal.length, end));
    end = at;
  }
  return [segment.slice(start, end), ...values];
}

function isInsideEscape(text: string, index: number): boolean {
  return text[index - 1] === "%" || text[index - 2] === "%";
}
