/** The smallest files of the types that servers most often look into. Readers of each ignore what follows its end. */
import { crc32, deflateSync } from "node:zlib";

const hex = (text: string): Buffer => Buffer.from(text.replaceAll(" ", ""), "hex");

function pngChunk(name: string, data: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(name), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

const huffmanTable = (id: string): string => `ffc4 0014 ${id} 01 ${"00".repeat(16)}`;

/** Each image is one grey pixel. */
const FILES = new Map<string, () => Buffer>([
  [
    "image/png",
    () =>
      Buffer.concat([
        hex("89504e470d0a1a0a"),
        pngChunk("IHDR", hex("00000001 00000001 08 00 00 00 00")),
        pngChunk("IDAT", deflateSync(hex("00 80"))),
        pngChunk("IEND", hex("")),
      ]),
  ],
  [
    "image/jpeg",
    () =>
      hex(
        `ffd8 ffdb 0043 00 ${"01".repeat(64)} ffc0 000b 08 0001 0001 01 011100` +
          `${huffmanTable("00")} ${huffmanTable("10")} ffda 0008 01 0100 003f00 3f ffd9`,
      ),
  ],
  ["image/gif", () => hex("474946383961 0100 0100 800000 808080 000000 2c 00000000 0100 0100 00 02 024401 00 3b")],
  ["application/pdf", () => Buffer.from("%PDF-1.4\n%%EOF\n")],
]);

/** Empty for a type that is not known. */
export function fileOf(mediaType: string): Buffer {
  return FILES.get(mediaType)?.() ?? Buffer.alloc(0);
}
