import fc from "fast-check";
import { LONG_TEXT, utf8Of } from "../../../runtime/src/hosts/node-text.js";

const PIECES = ["a", "Å", "€", "港", "😀", "\ufeff", "\0", "\ud83d", "\ude00"];

test("long text gets the bytes of Buffer.from, and keeps them when more text follows", () => {
  const piece = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 4 });
  const text = fc
    .tuple(piece, fc.constantFrom(1, LONG_TEXT, 2 ** 14, 2 ** 16, 2 ** 16 + 1))
    .map(([part, times]) => part.repeat(times));
  fc.assert(
    fc.property(text, text, (...texts) => {
      const written = texts.map((one) => utf8Of(one, Buffer.byteLength(one)));
      expect(written.map((bytes, index) => bytes.equals(Buffer.from(texts[index])))).toEqual([true, true]);
    }),
    { seed: 1, numRuns: 100 },
  );
});
