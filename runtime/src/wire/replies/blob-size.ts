import { isNode } from "../../http/platform.js";

/** Node cannot slice a `Blob` beyond this. */
const MAX_SLICE = 2 ** 32 - 1;

const MARK = "viewsmith: the end of the blob";

/**
 * Node's `openAsBlob` keeps only the lower 32 bits of a file's size, though the blob holds all of the file. So a mark
 * that is appended to such a blob is not found where `size` says that it ends.
 */
export async function isLongerThanItsSize(blob: Blob): Promise<boolean> {
  if (!isNode() || !(blob instanceof Blob) || blob.size + MARK.length > MAX_SLICE) return false;
  return (await new Blob([blob, MARK]).slice(blob.size).text()) !== MARK;
}
