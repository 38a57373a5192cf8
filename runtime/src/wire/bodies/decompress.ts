import { BadRequest, tooLarge, UnsupportedMediaType } from "../../http/errors.js";

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
export type Coding = "gzip" | "deflate";

/** Deflate compresses at most 1,032 to 1, so this bounds what a slow reader leaves waiting in the decompressor. */
const SLICE_BYTES = 16_384;

export function codingOf(contentEncoding: string | undefined): Coding | undefined {
  if (!contentEncoding) return undefined;
  const coding = contentEncoding.trim().toLowerCase();
  if (coding === "identity") return undefined;
  if (coding === "gzip" || coding === "x-gzip") return "gzip";
  if (coding === "deflate") return coding;
  // RFC 9110 §12.5.3.
  const headers = { "accept-encoding": "gzip, deflate" };
  throw new UnsupportedMediaType("The Content-Encoding must be gzip or deflate, or left out.", { headers });
}

export async function* limited(
  chunks: Chunks,
  limit: number,
  onChunk?: (size: number) => void,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > limit) throw tooLarge(limit);
    onChunk?.(chunk.length);
    yield chunk;
  }
}

/** Feeds the decompressor only while it has nothing to give. Piping would let Node.js queue hundreds of megabytes. */
export async function* decompress(chunks: Chunks, coding: Coding): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream(coding);
  const reader = (readable as ReadableStream<Uint8Array>).getReader();
  const writer = writable.getWriter();
  const broken = (): never => {
    throw new BadRequest(`The content is not valid ${coding}.`);
  };
  let output: ReturnType<typeof reader.read> | undefined;
  async function* outputUntil(fed?: Promise<void>): AsyncGenerator<Uint8Array> {
    for (;;) {
      output ??= reader.read();
      const step = await (fed ? Promise.race([output, fed]) : output).catch(broken);
      // Input that is still left after the end would be dropped unseen.
      if (step?.done && fed) broken();
      if (!step?.value) return;
      output = undefined;
      yield step.value;
    }
  }
  try {
    for await (const chunk of chunks) {
      for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
        yield* outputUntil(writer.write(chunk.subarray(start, start + SLICE_BYTES) as Uint8Array<ArrayBuffer>));
      }
    }
    // Content that is cut short also fails the reader.
    writer.close().catch(() => {});
    yield* outputUntil();
  } finally {
    reader.cancel().catch(() => {});
  }
}

export function concat(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0]!;
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
