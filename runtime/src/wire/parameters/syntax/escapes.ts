/** Undoes the escapes of one place in a request. Gives undefined where they are broken. */
export type Unescape = (text: string) => string | undefined;

const PERCENT = 0x25;
const PLUS = 0x2b;

export function unescapePercents(text: string): string | undefined {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** In queries and forms, and only there, a plus is a space. */
export function unescapeForm(text: string): string | undefined {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === PERCENT || code === PLUS) return unescapePercents(text.replaceAll("+", " "));
  }
  return text;
}

/** Headers have no escapes, but allow blanks around the items of a list (RFC 9110 §5.6.1). */
export function trimBlanks(text: string): string {
  // `trim` would also take U+00A0, which is how the last byte of an "à" arrives.
  let start = 0;
  let end = text.length;
  while (text[start] === " " || text[start] === "\t") start++;
  while (text[end - 1] === " " || text[end - 1] === "\t") end--;
  return text.slice(start, end);
}

/** Takes a header's text, in which each character stands for a byte. Gives UTF-8 where it is valid, else Latin-1. */
export function utf8OrLatin1(bytes: string): string {
  return unescapePercents(bytes.replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`)) ?? bytes;
}

export function verbatim(text: string): string {
  return text;
}
