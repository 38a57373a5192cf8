import { UnsupportedMediaType } from "../../http/errors.js";

export type CharsetDecoder = InstanceType<typeof TextDecoder>;

/** A strict decoder for the charset that a Content-Type names; undefined for UTF-8, which is also the default. */
export function decoderFor(contentType: string | undefined): CharsetDecoder | undefined {
  const charset = /;\s*charset="?([^\s";]+)/i.exec(contentType ?? "")?.[1];
  if (!charset || /^utf-?8$/i.test(charset)) return undefined;
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    throw new UnsupportedMediaType("The charset is not supported. Send UTF-8.");
  }
}
