import { ContentTooLarge } from "../../http/errors.js";
import type { PartPiece, PartSplitter } from "./multipart-parts.js";
import type { PartHead } from "./part-head.js";
import { concat } from "./decompress.js";

export interface Part extends PartHead {
  /** A `Blob` where it is in storage. */
  readonly content: Uint8Array | Blob;
}

/** Keeps the files of one request outside memory, until that request is over. */
export interface FileStore {
  /** Keeps all of `chunks`. What they throw is passed on. */
  store(chunks: AsyncIterable<Uint8Array>): Promise<Blob>;
}

export type TextBudget = (bytes: number) => void;

/** Files stay bytes, but text and JSON fill the heap, so together they get the limit of a form. */
export function textBudget(limit: number): TextBudget {
  let spent = 0;
  return (bytes) => {
    if ((spent += bytes) <= limit) return;
    throw new ContentTooLarge(`The parts that are not files are larger than the limit of ${limit} bytes.`);
  };
}

/** The parts of content that is all in memory. */
export function partsIn(bytes: Uint8Array, splitter: PartSplitter): Part[] {
  const parts: [PartHead, Uint8Array[]][] = [];
  for (const piece of [...splitter.write(bytes), ...splitter.end()]) {
    if (isContent(piece)) parts.at(-1)![1].push(piece);
    else parts.push([piece, []]);
  }
  return parts.map(([head, chunks]) => ({ ...head, content: concat(chunks) }));
}

/** The parts of content as it arrives, read no faster than `files` takes them. An empty part is never stored. */
export async function storeParts(
  chunks: AsyncIterable<Uint8Array>,
  splitter: PartSplitter,
  files: FileStore,
  isFile: (head: PartHead) => boolean,
  spend: TextBudget,
): Promise<Part[]> {
  const pieces = (async function* (): AsyncGenerator<PartPiece, undefined> {
    for await (const chunk of chunks) yield* splitter.write(chunk);
    yield* splitter.end();
  })();
  let piece: PartPiece | undefined;
  const advance = async (): Promise<void> => void (piece = (await pieces.next()).value);
  async function* contentOfPart(): AsyncGenerator<Uint8Array> {
    for (; isContent(piece); await advance()) yield piece;
  }

  const parts: Part[] = [];
  try {
    await advance();
    while (piece) {
      const head = piece as PartHead;
      await advance();
      const content = await (isContent(piece) && isFile(head)
        ? files.store(contentOfPart())
        : hold(contentOfPart(), spend));
      parts.push({ ...head, content });
    }
  } finally {
    await pieces.return(undefined);
  }
  return parts;
}

/** Copies into one growing buffer. A piece that was kept would keep its whole chunk, with the bytes of files. */
async function hold(chunks: AsyncIterable<Uint8Array>, spend: TextBudget): Promise<Uint8Array> {
  let bytes = new Uint8Array(0);
  let size = 0;
  for await (const chunk of chunks) {
    spend(chunk.length);
    if (size + chunk.length > bytes.length) {
      const larger = new Uint8Array(size * 2 + chunk.length);
      larger.set(bytes);
      bytes = larger;
    }
    bytes.set(chunk, size);
    size += chunk.length;
  }
  return bytes.subarray(0, size);
}

function isContent(piece: PartPiece | undefined): piece is Uint8Array {
  return ArrayBuffer.isView(piece);
}
