/** HTTP's own date headers are written "Sun, 06 Nov 1994 08:49:37 GMT" (RFC 9110 §5.6.7), whatever a description says. */

export const DATE_HEADER = /^(date|expires|last-modified|if-(un)?modified-since|if-range|retry-after|sunset)$/;

/** Gives RFC 3339 text for an HTTP date, and any other value as it is. */
export function fromHttpDate(value: unknown): unknown {
  const date = typeof value === "string" && value.endsWith(" GMT") ? new Date(value) : undefined;
  return date && date.toUTCString() === value ? date.toISOString().replace(".000", "") : value;
}

export function toHttpDate(value: unknown): unknown {
  const date = typeof value === "string" && /^\d{4}-\d\d-\d\dT/.test(value) ? new Date(value) : undefined;
  return date && !Number.isNaN(+date) ? date.toUTCString() : value;
}
