import { UnsupportedMediaType } from "../../http/errors.js";
import type { CharsetDecoder } from "./charset.js";
import { bodyText } from "./content.js";

const PERCENT = 0x25;
const AMPERSAND = 0x26;
const EQUALS = 0x3d;

/**
 * Some clients escape a form's bytes in the charset that they state. In Big5, GBK and Shift_JIS, a character's later
 * bytes may be ASCII, escaped or not. So every byte that can be part of a character is unescaped before any is decoded.
 * Those that separate fields and items never are such a part, and stay escaped.
 */
export function formText(bytes: Uint8Array, decoder: CharsetDecoder): string {
  if (!/^(?:iso-2022-jp|utf-16)/.test(decoder.encoding)) return bodyText(unescapeCharacters(bytes), decoder);
  // In these, any byte can be part of a character, so an escape cannot be read on its own.
  const text = bodyText(bytes, decoder);
  if (!/%(?:1b|[89a-f])/i.test(text)) return text;
  throw new UnsupportedMediaType("A form with escapes in this charset is not supported. Send UTF-8.");
}

function unescapeCharacters(bytes: Uint8Array): Uint8Array {
  const result = new Uint8Array(bytes.length);
  let size = 0;
  let isBroken = false;
  for (let index = 0; index < bytes.length; index++) {
    let byte = bytes[index]!;
    if (byte === PERCENT) {
      const escaped = hexDigit(bytes[index + 1]) * 16 + hexDigit(bytes[index + 2]);
      // What follows a broken escape stays escaped, or `%4%31` would become the sound `%41`.
      if (escaped >= 0x80 || (escaped >= 0x30 && escaped !== EQUALS && !isBroken)) [byte, index] = [escaped, index + 2];
      isBroken ||= Number.isNaN(escaped);
    } else if (byte === AMPERSAND || byte === EQUALS) {
      isBroken = false;
    }
    result[size++] = byte;
  }
  return result.subarray(0, size);
}

function hexDigit(byte: number = 0): number {
  return parseInt(String.fromCharCode(byte), 16);
}
