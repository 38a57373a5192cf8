/** Undoes the escapes of one place in a request. Gives undefined where they are broken. */
export type Unescape = (text: string) => string | undefined;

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

const PERCENT = 0x25;
const PLUS = 0x2b;

/** Headers have no escapes, but allow blanks around the items of a list (RFC 9110 §5.6.1). */
export function trimBlanks(text: string): string {
  return text.trim();
}

export function verbatim(text: string): string {
  return text;
}
