import type { Exchange } from "../../exchange/exchange.js";
import { isHttpError } from "../../http/errors.js";
import { sha256 } from "../../http/sha256.js";

/** A file is hashed in pieces, as it may be on disk and larger than memory. */
const PIECE_BYTES = 4_194_304;

/**
 * A hash of what a request asks for. It is made of the values that the handler gets, so a retry may differ in the order
 * of its properties, its white space or its multipart boundary. The store never sees `salt`, so whoever reads the store
 * cannot find a password or a card number by hashing guesses.
 */
export async function fingerprintOf(
  request: Exchange,
  ignoredHeaders: readonly string[],
  salt: string,
): Promise<string> {
  const { version, params, query, cookies, mediaType, body } = request;
  const headers = Object.entries(request.headers).filter(([name]) => !ignoredHeaders.includes(name));
  const files: Blob[] = [];
  let isOpaque = false;

  /** Each kind has a tag, so that no two values give the same JSON. */
  function canonical(value: unknown): unknown {
    if (typeof value === "bigint") return ["bigint", String(value)];
    if (typeof value !== "object" || !value) return value;
    if (Array.isArray(value)) return ["list", value.map(canonical)];
    if (value instanceof Blob) return ["file", files.push(value), value.type, (value as Partial<File>).name];
    if (isPlain(value)) {
      const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
      return ["object", entries.map(([name, member]) => [name, canonical(member)])];
    }
    const { toJSON } = value as Partial<Date>;
    if (typeof toJSON === "function") return ["value", canonical(toJSON.call(value))];
    isOpaque = true;
    return ["opaque"];
  }

  const parts = [salt, canonical([version, params, query, headers, cookies, mediaType, body])];
  // A stream cannot be compared without being read, and a codec's value may keep its content private.
  if (isOpaque) {
    const sent = headers.map(([name]) => request.header(name));
    parts.push(request.incoming.target, sent, await contentHash(request));
  } else if (!request.chosen!.isDescribed) parts.push(request.queryText);
  for (const file of files) parts.push(await pieceHashes(file));
  return sha256(JSON.stringify(parts));
}

/** Whichever realm it is from. */
function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** A handler's stream then reads these same bytes. */
async function contentHash({ incoming, wire }: Exchange): Promise<string> {
  try {
    return await sha256(await incoming.bytes(wire.limits.uploadBytes));
  } catch (cause) {
    if (isHttpError(cause)) throw cause;
    throw new TypeError("idempotency cannot compare this request. Give the values of your codecs a toJSON.", { cause });
  }
}

async function pieceHashes(file: Blob): Promise<string[]> {
  const hashes: string[] = [];
  for (let start = 0; start < file.size; start += PIECE_BYTES)
    hashes.push(await sha256(new Uint8Array(await file.slice(start, start + PIECE_BYTES).arrayBuffer())));
  return hashes;
}
