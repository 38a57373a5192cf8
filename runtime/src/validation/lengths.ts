/** A code point takes one or two UTF-16 units, so most texts need not be counted. */

export function isLongerThan(text: string, limit: number): boolean {
  return text.length > limit && (text.length > 2 * limit || lengthOf(text) > limit);
}

export function isShorterThan(text: string, limit: number): boolean {
  return text.length < 2 * limit && (text.length < limit || lengthOf(text) < limit);
}

/** The code points of a text, or the bytes of a file. */
export function lengthOf(value: string | Blob): number {
  if (typeof value !== "string") return value.size;
  let length = 0;
  for (let index = 0; index < value.length; index += value.codePointAt(index)! > 0xffff ? 2 : 1) length++;
  return length;
}
