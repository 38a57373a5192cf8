/** The part of a stream's reader that the client uses. */
type ChunkReader = Pick<ReadableStreamDefaultReader<Uint8Array>, "read" | "cancel">;

/** Not every browser can iterate over a stream, and in React Native a `Response` has no `body`. */
export function chunksOf(response: Response): ChunkReader {
  let reads = 0;
  const read = async (): Promise<unknown> =>
    reads++ ? { done: true } : { value: new Uint8Array(await response.arrayBuffer()) };
  return response.body?.getReader() ?? ({ read, cancel: async () => {} } as ChunkReader);
}

/** Stops with the chunk that passes `limit`, and then closes the stream. */
export async function readUpTo(reader: ChunkReader, limit: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let value; size <= limit && (value = (await reader.read()).value); size += value.length) chunks.push(value);
  reader.cancel().catch(() => {});
  const bytes = new Uint8Array(size);
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
  return bytes;
}

export const tooLarge = (what: string, limit: number): Error =>
  new RangeError(`${what} is larger than the readLimit of ${limit} bytes.`);
