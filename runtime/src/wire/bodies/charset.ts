import { UnsupportedMediaType } from "../../http/errors.js";

export interface CharsetDecoder {
  readonly encoding: string;
  decode(bytes: Uint8Array): string;
}

/** A strict decoder for the charset that a Content-Type names; undefined for UTF-8, which is also the default. */
export function decoderFor(contentType: string | undefined): CharsetDecoder | undefined {
  const charset = /;\s*charset="?([^\s";]+)/i.exec(contentType ?? "")?.[1];
  if (!charset || /^utf-?8$/i.test(charset)) return undefined;
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    // Node.js 20 reads windows-1252 as Latin-1, and so loses the euro sign, except in a stream.
    return {
      encoding: decoder.encoding,
      decode: (bytes) => decoder.decode(bytes, { stream: true }) + decoder.decode(),
    };
  } catch {
    throw new UnsupportedMediaType("The charset is not supported. Send UTF-8.");
  }
}
