import { promisify } from "node:util";
import { brotliCompress, constants, createBrotliCompress, createGzip, gzip } from "node:zlib";
import { concat } from "../bodies/decompress.js";
import { BodyStream, streamFrom } from "./streams.js";

export type Coding = "br" | "gzip";
export const CODINGS: readonly Coding[] = ["br", "gzip"];

/** Brotli's defaults are for compressing a file once: they take a hundred times as long, and megabytes for each stream. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 4, [constants.BROTLI_PARAM_LGWIN]: 18 } };

/** Items that are ready together are compressed together, up to this size, as each flush costs bytes and time. */
const BATCH_BYTES = 65_536;

export function compress(bytes: Uint8Array, coding: Coding): Promise<Uint8Array> {
  return coding === "br" ? promisify(brotliCompress)(bytes, BROTLI) : promisify(gzip)(bytes);
}

/**
 * Gives out all that it has whenever the source makes it wait, which `CompressionStream` cannot do. If the source
 * fails, the compressed content gets no end, so that no client takes it for whole.
 */
export function compressStream(body: AsyncIterable<Uint8Array>, coding: Coding): BodyStream {
  const source = new BodyStream(body);
  const chunks = compressedChunks(source, coding);
  // The source is ended too, as a generator does not end while it waits.
  return streamFrom({
    next: () => chunks.next(),
    return: () => Promise.all([source.return(), chunks.return(undefined)]),
  });
}

async function* compressedChunks(source: BodyStream, coding: Coding): AsyncGenerator<Uint8Array> {
  const compressor =
    coding === "br"
      ? createBrotliCompress({ ...BROTLI, flush: constants.BROTLI_OPERATION_FLUSH })
      : createGzip({ flush: constants.Z_SYNC_FLUSH });
  const output: Uint8Array[] = [];
  let fail: (error: Error) => void;
  compressor.on("data", (piece: Uint8Array) => output.push(piece)).on("error", (error) => fail(error));
  const outputOf = async (feed: (done: () => void) => void): Promise<Uint8Array> => {
    await new Promise<void>((resolve, reject) => {
      fail = reject;
      feed(resolve);
    });
    // What the compressor has made but not yet emitted.
    while (compressor.read() !== null);
    return concat(output.splice(0));
  };
  try {
    for await (const batch of batches(source)) yield await outputOf((done) => compressor.write(batch, () => done()));
    yield await outputOf((done) => compressor.on("end", done).end());
  } finally {
    compressor.destroy();
  }
}

async function* batches(source: BodyStream): AsyncGenerator<Uint8Array> {
  let batch: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of source) {
    // A copy, as the source may fill the same buffer again.
    batch.push(new Uint8Array(chunk));
    size += chunk.length || 1;
    // A failure is left for the loop to meet, once the items before it are out.
    if (size < BATCH_BYTES && (await source.peek(0).catch(() => false))) continue;
    yield concat(batch);
    [batch, size] = [[], 0];
  }
  if (size > 0) yield concat(batch);
}
