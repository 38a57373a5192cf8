/** Throws for a text that no browser would send as Origin, since it would never match. */
export function checkOrigins(origins: readonly string[]): void {
  for (const origin of origins) {
    if (/^[a-z][a-z\d+.-]*:\/\/[^\sA-Z/*?#]+$/.test(origin)) continue;
    throw new TypeError(
      `${JSON.stringify(origin)} is not an origin. Give scheme, host and port in lower case, with no path or wildcard.`,
    );
  }
}
