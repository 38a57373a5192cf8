import { make, type PartInfo } from "multipasta";
import { isHttpError } from "../../http/errors.js";
import type { Limits } from "../../http/limits.js";
import { refusalOf } from "../parameters/faults.js";
import { checkFieldCount } from "../parameters/pairs.js";
import { concat } from "./unpack.js";

export interface Part {
  readonly name: string;
  readonly filename: string | undefined;
  /** As sent, if it was. */
  readonly contentType: string | undefined;
  readonly bytes: Uint8Array;
}

/** RFC 2046 §5.1.1 allows 70 characters. Searching for a much longer one would not take linear time. */
const BOUNDARY = /;\s*boundary=(?:"([^"\\]{1,200})"|([^\s";\\]{1,200})(?![^\s;]))/i;

/** Splits a whole body. It is written in one piece, as multipasta misses a closing delimiter that spans two. */
export function splitParts(bytes: Uint8Array, contentType: string, limits: Limits): Part[] {
  const match = BOUNDARY.exec(contentType);
  if (!match) throw refusalOf("body", "must have a boundary in its Content-Type");
  const parts: Part[] = [];
  let done = false;
  // What follows the closing delimiter is to be ignored.
  const malformed = (): void => {
    if (!done) throw refusalOf("body", "must be complete multipart content in which each part has a name");
  };
  const parser = make({
    headers: { "content-type": `multipart/form-data; boundary="${match[1] ?? match[2]}"` },
    isFile: () => true,
    onFile(info) {
      if (done) return () => {};
      checkFieldCount(parts.length + 1, limits, "body");
      if (info.name === "") malformed();
      let chunks: Uint8Array[] | undefined = [];
      return (chunk) => {
        // A second end means that the next part's headers never ended.
        if (!chunks) return malformed();
        if (chunk) return void chunks.push(chunk);
        parts.push(partOf(info, concat(chunks)));
        chunks = undefined;
      };
    },
    onField: malformed,
    onError: malformed,
    onDone: () => void (done = true),
  });
  try {
    parser.write(bytes);
    parser.end();
  } catch (error) {
    // multipasta throws on a `filename*` whose escapes are broken.
    if (isHttpError(error)) throw error;
  }
  malformed();
  return parts;
}

function partOf({ name, filename, headers }: PartInfo, bytes: Uint8Array): Part {
  return {
    name: unquote(name),
    filename: filename && unquote(filename),
    contentType: [headers["content-type"]].flat()[0],
    bytes,
  };
}

/** Browsers escape just these three in a name (HTML Standard §4.10.21.8). */
function unquote(name: string): string {
  return name.replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}
