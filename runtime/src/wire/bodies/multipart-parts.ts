import { make as searchFor } from "multipasta/Search";
import { ContentTooLarge } from "../../http/errors.js";
import type { Limits } from "../../http/limits.js";
import { refusalOf } from "../parameters/faults.js";
import { checkFieldCount } from "../parameters/syntax/pairs.js";
import { parsePartHead, type PartHead } from "./part-head.js";
import { type TransferDecoder, transferDecoder } from "./transfer-encoding.js";

/** A part's head, and then the pieces of its content, none of them empty. */
export type PartPiece = PartHead | Uint8Array;

export interface PartSplitter {
  /** Gives what the chunk has completed. */
  write(chunk: Uint8Array): PartPiece[];
  end(): PartPiece[];
}

/** RFC 2046 §5.1.1 allows 70 characters. Searching for a much longer one would not take linear time. */
const BOUNDARY = /;\s*boundary=(?:"([^"\\]{1,200})"|([^\s";\\]{1,200})(?![^\s;]))/i;

const LONGEST_HEAD = 16_384;
/** Heads are parsed byte by byte, so on average they must be far shorter than the longest. */
const AVERAGE_HEAD = 1024;
const BLANK_LINE = 0x0d0a0d0a;
const TWO_DASHES = 0x2d2d;

/**
 * Splits multipart content, in whatever chunks it comes. multipasta finds the delimiters. Its own parser would lose the
 * bytes of a Latin-1 file name, and miss a closing delimiter that spans two chunks.
 */
export function partSplitter(contentType: string, limits: Limits): PartSplitter {
  const match = BOUNDARY.exec(contentType);
  if (!match) throw refusalOf("body", "must have a boundary in its Content-Type");
  const pieces: PartPiece[] = [];
  let count = 0;
  /** What has come of the head that is being read, and its last four bytes. */
  let head: number[] | undefined;
  let tail = 0;
  const headsLimit = LONGEST_HEAD + AVERAGE_HEAD * limits.fields;
  let headsSize = 0;
  let decoder: TransferDecoder | undefined;
  let isClosed = false;

  const addContent = (chunk: Uint8Array | undefined): void => {
    const bytes = decoder?.(chunk);
    if (bytes?.length) pieces.push(bytes);
  };

  /** `delimiters` is how many have come before the chunk. What precedes the first or follows the last is ignored. */
  const take = (delimiters: number, chunk: Uint8Array): void => {
    if (isClosed) return;
    if (delimiters > count) {
      if (head || delimiters > ++count) malformed();
      addContent(undefined);
      head = [];
      tail = 0;
    }
    let index = 0;
    while (head && index < chunk.length) {
      const byte = chunk[index++]!;
      tail = (tail << 8) | byte;
      if (head.push(byte) > LONGEST_HEAD) malformed();
      if (head.length === 2 && tail === TWO_DASHES) return void (isClosed = true);
      if (tail !== BLANK_LINE) continue;
      checkFieldCount(count, limits, "body");
      if ((headsSize += head.length) > headsLimit) {
        throw new ContentTooLarge(`The headers of the parts are larger than the limit of ${headsLimit} bytes.`);
      }
      const part = parsePartHead(String.fromCharCode(...head.slice(0, -4)), contentType) ?? malformed();
      decoder = transferDecoder(part.transferEncoding);
      pieces.push(part);
      head = undefined;
    }
    if (!head) addContent(chunk.subarray(index));
  };

  const search = searchFor(`\r\n--${match[1] ?? match[2]}`, take);
  // The first delimiter needs no line end before it.
  search.write(Uint8Array.of(0x0d, 0x0a));
  let isEmpty = true;
  return {
    write(chunk) {
      isEmpty &&= chunk.length === 0;
      search.write(chunk);
      return pieces.splice(0);
    },
    end() {
      search.end();
      if (!isClosed && !isEmpty) malformed();
      return pieces.splice(0);
    },
  };
}

function malformed(): never {
  throw refusalOf("body", "must be complete multipart content in which each part has a name");
}
