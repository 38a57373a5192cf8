import { UnsupportedMediaType } from "../../http/errors.js";

export interface CharsetDecoder {
  readonly encoding: string;
  decode(bytes: Uint8Array): string;
}

export const UTF8: CharsetDecoder = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true });

/**
 * What Node.js makes of characters that its tables lack: controls for the Korean syllables that Windows added, and
 * private characters for those of Hong Kong. By the Encoding Standard, these charsets have neither.
 */
const MISREAD: Readonly<Record<string, RegExp>> = {
  "euc-kr": /[\x80-\x9f]/,
  "euc-jp": /[\x80-\x9f]/,
  big5: /[\x80-\x9f\ue000-\uf8ff]/,
};

/** Skips a byte-order mark. Gives undefined for bytes that are not in the decoder's encoding. */
export function decodeBytes(bytes: Uint8Array, decoder: CharsetDecoder = UTF8): string | undefined {
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** A strict decoder for the charset that a Content-Type names; undefined for UTF-8, which is also the default. */
export function decoderFor(contentType: string | undefined): CharsetDecoder | undefined {
  const charset = /;\s*charset="?([^\s";]+)/i.exec(contentType ?? "")?.[1];
  if (!charset || /^utf-?8$/i.test(charset)) return undefined;
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    return {
      encoding: decoder.encoding,
      decode(bytes) {
        // Node.js 20 reads windows-1252 as Latin-1, and so loses the euro sign, except in a stream.
        const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
        if (MISREAD[decoder.encoding]?.test(text)) throw new TypeError(`The text is not valid ${decoder.encoding}.`);
        return text;
      },
    };
  } catch {
    throw new UnsupportedMediaType("The charset is not supported. Send UTF-8.");
  }
}
