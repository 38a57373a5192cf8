interface Globals {
  WebSocketPair?: unknown;
  Bun?: unknown;
  Deno?: unknown;
  process?: { versions?: { undici?: string } };
}

const globals = globalThis as Globals;

/** Whether this is workerd. `navigator` would tell only from a certain compatibility date on. */
export const isWorker = (): boolean => globals.WebSocketPair !== undefined;

/**
 * Whether `fetch` has decompressed content that came with this Content-Encoding. The header stays either way, and the Fetch
 * Standard leaves the codings to the platform.
 */
export function isDecompressedByFetch(contentEncoding: string): boolean {
  if (isWorker() || globals.Deno) return /^(gzip|br)$/.test(contentEncoding);
  if (globals.Bun) return /^(gzip|deflate|br|zstd)$/i.test(contentEncoding);
  const [major = 0, minor = 0] = globals.process?.versions?.undici?.split(".").map(Number) ?? [];
  const hasZstd = major > 7 || (major === 7 && minor >= 11);
  return contentEncoding
    .split(",")
    .every((coding) => /^\s*((x-)?gzip|deflate|br)\s*$/i.test(coding) || (hasZstd && /^\s*zstd\s*$/i.test(coding)));
}

/** Other platforms imitate Node's `process` and its modules. */
export const isNode = (): boolean => globals.process !== undefined && !globals.Bun && !globals.Deno && !isWorker();
