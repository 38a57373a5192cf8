import { refusalOf } from "../parameters/faults.js";

/** Takes a part's content piece by piece, and then undefined for its end. Gives the bytes that are decoded so far. */
export type TransferDecoder = (chunk: Uint8Array | undefined) => Uint8Array | undefined;

const TEXT = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });

/** RFC 7578 §4.7 deprecates Content-Transfer-Encoding, but mail and SOAP libraries still send it. */
export function transferDecoder(encoding: string | undefined): TransferDecoder {
  if (encoding === "base64") return base64Decoder();
  if (!encoding || /^(?:7bit|8bit|binary)$/.test(encoding)) return (chunk) => chunk;
  throw refusalOf("body", "must have no part with a Content-Transfer-Encoding other than base64, binary, 7bit or 8bit");
}

function base64Decoder(): TransferDecoder {
  let rest = "";
  return (chunk) => {
    const text = rest + TEXT.decode(chunk && withoutBlanks(chunk));
    // The last group waits for the end, so that padding anywhere else is refused.
    const ready = chunk ? text.slice(0, Math.max(0, text.length - 1) & ~3) : text;
    rest = text.slice(ready.length);
    let binary: string;
    try {
      binary = atob(chunk && ready.endsWith("=") ? "=" : ready);
    } catch {
      throw refusalOf("body", "must have valid Base64 in each part that says so");
    }
    const bytes = new Uint8Array(binary.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
    return bytes;
  };
}

/** A regular expression would take memory for each run of blanks, and half of the content may be such runs. */
function withoutBlanks(chunk: Uint8Array): Uint8Array {
  const kept = new Uint8Array(chunk.length);
  let size = 0;
  for (let index = 0; index < chunk.length; index++) {
    const byte = chunk[index]!;
    if (byte !== 0x20 && byte !== 0x09 && byte !== 0x0d && byte !== 0x0a && byte !== 0x0c) kept[size++] = byte;
  }
  return kept.subarray(0, size);
}
