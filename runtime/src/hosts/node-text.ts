import buffer from "node:buffer";

/** Below this many characters, the second buffer costs more than it saves. */
export const LONG_TEXT = 2000;

let scratch: Buffer | undefined;

/**
 * Text as UTF-8, of which it has `size` bytes. V8 converts one character at a time as soon as one is not ASCII.
 * `transcode` takes many at once, and needs a third of the time.
 */
export function utf8Of(text: string, size: number): Buffer {
  if (text.length < LONG_TEXT) return Buffer.from(text);
  scratch ??= Buffer.allocUnsafeSlow(2 ** 17);
  const fits = text.length * 2 <= scratch.length;
  const utf16 = fits ? scratch.subarray(0, scratch.write(text, "utf16le")) : Buffer.from(text, "utf16le");
  try {
    const bytes = buffer.transcode(utf16, "utf16le", "utf8");
    if (bytes.length === size) return bytes;
  } catch {
    // It refuses half of a surrogate pair, and not every platform has it.
  }
  return Buffer.from(text);
}
