import { createReadStream, readFileSync, statSync } from "node:fs";
import { SYSTEM_ERRORS } from "../../diagnostics/system-errors.js";

const FETCH_TIMEOUT_MS = 30_000;

/** Each of these gives undefined as soon as there are more than `limit` bytes. */
export async function streamBytes(
  chunks: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>,
  limit: number,
): Promise<Buffer | undefined> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    parts.push(typeof chunk === "string" ? Buffer.from(chunk) : chunk);
    size += parts.at(-1)!.length;
    if (size > limit) return undefined;
  }
  return Buffer.concat(parts);
}

/** A pipe may never end, so only the user can name one, never a description. */
export async function fileBytes(path: string, limit: number, allowPipe: boolean): Promise<Buffer | undefined> {
  const status = statSync(path);
  if (status.isFile()) return status.size > limit ? undefined : readFileSync(path);
  if (status.isDirectory()) throw new Error(SYSTEM_ERRORS.get("EISDIR"));
  if (!allowPipe) throw new Error("it is not a regular file");
  return streamBytes(createReadStream(path), limit);
}

export async function urlBytes(url: string, limit: number): Promise<{ bytes: Buffer | undefined; finalUrl: string }> {
  const response = await fetch(url, {
    headers: { accept: "application/json, application/yaml, */*;q=0.5" },
    signal: AbortSignal.timeout(FETCH_TIMEOUT_MS),
  });
  if (!response.ok || !response.body) {
    await response.body?.cancel();
    throw new Error(`the server answered ${response.status}`);
  }
  return { bytes: await streamBytes(response.body, limit), finalUrl: response.url };
}

/** Why reading failed, as the end of a sentence. */
export function reasonOf(error: unknown): string {
  const { code, message, cause } = error as NodeJS.ErrnoException;
  return SYSTEM_ERRORS.get(code) ?? ((cause as Error | undefined)?.message || message);
}
