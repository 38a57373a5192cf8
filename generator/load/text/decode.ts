import { isUtf8 } from "node:buffer";
import { failure } from "../../diagnostics/diagnostic.js";
import { Lines } from "../../diagnostics/lines.js";

const SAVE_AS_UTF8 = "Save the file as UTF-8.";

/** Files that are not text in an encoding we read, known by their first bytes in hexadecimal. */
const SIGNATURES: readonly [RegExp, what: string, hint: string][] = [
  [/^(0000feff|000000..|fffe0000|..000000)/, "encoded as UTF-32", SAVE_AS_UTF8],
  [/^1f8b/, "compressed with gzip", "Decompress it first, or pipe it in: gunzip -c FILE | viewsmith generate -"],
  [/^504b0304/, "a zip archive", "Extract the description first."],
];

/** The text of a file in UTF-8 or UTF-16, without its byte-order mark. */
export function decode(bytes: Buffer, file: string): string {
  const start = bytes.toString("hex", 0, 4);
  const signature = SIGNATURES.find(([pattern]) => pattern.test(start));
  if (signature) throw failure({ code: "encoding", message: `The file is ${signature[1]}.`, hint: signature[2], file });
  // YAML 1.2 §5.2: without a mark the first character is ASCII, so its zero byte gives the order.
  const littleEndian = /^(fffe|..00)/.test(start);
  const text = littleEndian || /^(feff|00)/.test(start) ? fromUtf16(bytes, littleEndian, file) : fromUtf8(bytes, file);
  return text.replace(/^\uFEFF+/, "");
}

function fromUtf16(bytes: Buffer, littleEndian: boolean, file: string): string {
  try {
    const ordered = littleEndian ? bytes : Buffer.from(bytes).swap16();
    return new TextDecoder("utf-16le", { fatal: true }).decode(ordered);
  } catch {
    const message = "The file starts as UTF-16 but is not valid UTF-16.";
    throw failure({ code: "encoding", message, hint: SAVE_AS_UTF8, file });
  }
}

function fromUtf8(bytes: Buffer, file: string): string {
  // In Node 20, `toString` takes more than twice as long.
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  const text = bytes.toString("utf8");
  const repaired = Buffer.from(text);
  const fault = bytes.findIndex((byte, index) => byte !== repaired[index]);
  const before = bytes.toString("utf8", 0, fault < 0 ? bytes.length : fault).replace(/\uFFFD$/, "");
  throw failure({
    code: "encoding",
    message: "The file is neither UTF-8 nor UTF-16. Its encoding may be a code page such as Windows-1252.",
    hint: SAVE_AS_UTF8,
    file,
    ...new Lines(text).positionOf(before.length),
  });
}
