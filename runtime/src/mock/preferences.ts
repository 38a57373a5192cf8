const ELEMENT = /(?:"(?:\\.|[^"\\])*"|[^,;"])+/g;

/**
 * The preferences of a Prefer header (RFC 7240 §2) by name in lower case; the first of a name counts.
 * Clients of other mock servers separate them by semicolons too.
 */
export function readPreferences(header: string | undefined): Map<string, string> {
  const preferences = new Map<string, string>();
  for (const element of header?.match(ELEMENT) ?? []) {
    const [name = "", ...rest] = element.split("=");
    const key = name.trim().toLowerCase();
    const value = rest.join("=").trim();
    if (preferences.has(key)) continue;
    preferences.set(key, value.startsWith('"') ? value.slice(1, -1).replace(/\\(.)/g, "$1") : value);
  }
  return preferences;
}
