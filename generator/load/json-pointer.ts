/** RFC 6901. */
export function pointerOf(path: readonly string[]): string {
  return path.map((token) => `/${token.replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}

export function pathOf(pointer: string): string[] {
  return pointer
    .split("/")
    .slice(1)
    .map((token) => token.replaceAll("~1", "/").replaceAll("~0", "~"));
}

/** A part of a URI. Text that is not validly encoded is meant as it stands. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** RFC 6901 §6. */
export function fragmentOf(path: readonly string[]): string {
  return `#${pointerOf(path).replace(/[^\w/~$.:@!&'()*+,;=\u0080-\uFFFF-]/g, encodeURIComponent)}`;
}
