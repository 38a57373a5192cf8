/** The pointer of a property or an item (RFC 6901 §3). */
export const pointerTo = (key: string | number): string => `/${`${key}`.replaceAll("~", "~0").replaceAll("/", "~1")}`;
