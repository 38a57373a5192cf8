/** Scalars whose edges a server must find. These checks are apart from `writePlain`, which every bundle has. */
import { writePlain } from "../wire/parameters/write/write-plain.js";
import type { ClientParameter } from "./operation.js";

/** For a header's text, and for a later variable of a path's segment. */
export function writeDelimited(parameter: ClientParameter, value: unknown): string {
  const { name, after } = parameter;
  const text = writePlain(parameter, value);
  if (after) return apartFrom(after, name, text);
  refusePadding(name, text);
  return text;
}

/** HTTP drops the white space around a header's value and its items. */
export function refusePadding(name: string, text: string): void {
  if (/^[\t-\r ]|[\t-\r ]$/.test(text)) throw new TypeError(`${name} cannot start or end with white space.`);
}

/** A server parts a segment at the last `literal`. An escape hides punctuation from it, but no letter or digit. */
export function apartFrom(literal: string, name: string, text: string): string {
  const isClear = (written: string): boolean => (literal + written).lastIndexOf(literal) === 0;
  if (isClear(text)) return text;
  const escaped = text.replace(/[-._~!*'()]/g, (mark) =>
    literal.includes(mark) ? `%${mark.charCodeAt(0).toString(16).toUpperCase()}` : mark,
  );
  if (isClear(escaped)) return escaped;
  throw new TypeError(`${name} cannot hold ${JSON.stringify(literal)}, which stands before it in the path.`);
}
