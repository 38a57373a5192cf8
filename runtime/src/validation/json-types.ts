export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isArray(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

/** Past 2^53 a number may have been rounded, so it does not count. */
export function isInteger(value: unknown): value is number {
  return Number.isSafeInteger(value);
}

export function isNumber(value: unknown): value is number {
  return Number.isFinite(value);
}

/** Exact JSON holds a bigint where an integer is too large for a number. */
export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

/** Text, or the file of a multipart field. */
export function isBinary(value: unknown): value is string | Blob {
  return typeof value === "string" || value instanceof Blob;
}

/** Reads a property whose name every object inherits, such as `constructor`. */
export function ownValue(object: Record<string, unknown>, name: string): unknown {
  return Object.hasOwn(object, name) ? object[name] : undefined;
}

/** Writes a property that may be called `__proto__`. */
export function setOwnValue(object: Record<string, unknown>, name: string, value: unknown): void {
  Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
}
