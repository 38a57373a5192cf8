/** Text that no content holds by chance. `crypto.randomUUID` is missing on a page that is not served over HTTPS. */
export function randomToken(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}
