export const JSON_TYPE = "application/json";
export const FORM_TYPE = "application/x-www-form-urlencoded";
export const BINARY_TYPE = "application/octet-stream";

/** Type and subtype, in lower case and without parameters. */
export function essence(contentType: string): string {
  if (contentType === JSON_TYPE) return JSON_TYPE;
  const end = contentType.indexOf(";");
  return (end < 0 ? contentType : contentType.slice(0, end)).trim().toLowerCase();
}

/** Takes an essence. */
export function isJson(mediaType: string): boolean {
  return mediaType === JSON_TYPE || /[/+]json$/.test(mediaType);
}

/** Takes essences. Beside the ranges of RFC 9110 it knows `application/*+json`, which .NET descriptions declare. */
export function matchesRange(range: string, mediaType: string): boolean {
  if (range === mediaType || range === "*/*") return true;
  const star = range.indexOf("*");
  return star >= 0 && mediaType.startsWith(range.slice(0, star)) && mediaType.endsWith(range.slice(star + 1));
}

/** The candidate with that very type, else the one with the narrowest range that covers it. */
export function mostSpecific<T extends { readonly mediaType: string }>(
  candidates: readonly T[],
  mediaType: string,
): T | undefined {
  let best: T | undefined;
  for (const candidate of candidates) {
    const range = candidate.mediaType;
    if (range === mediaType) return candidate;
    if (matchesRange(range, mediaType) && range.length > (best?.mediaType.length ?? 0)) best = candidate;
  }
  return best;
}

/** The user's parser or renderer for a type, from a table by type or range. */
export function registeredFor<T>(table: Readonly<Record<string, T>> | undefined, mediaType: string): T | undefined {
  if (!table) return undefined;
  const entries = Object.entries(table).map(([range, value]) => ({ mediaType: range, value }));
  return mostSpecific(entries, mediaType)?.value;
}
