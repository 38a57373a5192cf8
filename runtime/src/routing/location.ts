/** Percent-encodes what cannot stand in a URL, and the backslash, which browsers read as a slash. */
export function escapeUrl(text: string): string {
  return text.replace(/[^!#-;=?-[\]_a-z~]+/g, (characters) =>
    Array.from(new TextEncoder().encode(characters), (byte) => `%${byte.toString(16).padStart(2, "0")}`)
      .join("")
      .toUpperCase(),
  );
}

/** The path with its trailing slash taken away, or with one added. */
export function toggleSlash(path: string): string {
  return path.endsWith("/") ? path.slice(0, -1) : `${path}/`;
}
