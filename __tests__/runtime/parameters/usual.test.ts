import fc from "fast-check";
import { DEFAULT_LIMITS } from "../../../runtime/src/http/limits.js";
import { AS_REQUEST } from "../../../runtime/src/validation/validator.js";
import { decodePlain, plainOf } from "../../../runtime/src/wire/parameters/plain.js";
import { Reading } from "../../../runtime/src/wire/parameters/reading.js";
import { decodeUsual } from "../../../runtime/src/wire/parameters/usual.js";

const scalar = fc.constantFrom("string", "integer", "bigint", "number", "boolean", "null");
const parameter = fc.record({
  name: fc.constant("x"),
  in: fc.constantFrom("path", "query", "header"),
  explode: fc.constantFrom(undefined, true, false),
  shape: fc.oneof(scalar, fc.record({ items: scalar })),
});
const piece = fc.constantFrom(
  "0",
  "7",
  "9",
  "4294",
  "true",
  "false",
  "null",
  "-",
  ".",
  "/",
  ":",
  "+",
  " ",
  ",",
  "%31",
  "%",
);
const text = fc.array(piece, { maxLength: 3 }).map((pieces) => pieces.join(""));

test("whatever the short way decodes, the full one decodes alike and without a fault", () => {
  let decoded = 0;
  const sent = fc.oneof(text, fc.sparseArray(text, { maxLength: 3 }));
  const property = fc.property(parameter, sent, (declared, texts) => {
    const plain = plainOf(declared)!;
    const value = decodeUsual(texts, plain);
    if (value === undefined) return;
    decoded++;
    const reading = new Reading(DEFAULT_LIMITS, AS_REQUEST, plain.unescape);
    expect([decodePlain(texts, plain, reading), reading.faults]).toStrictEqual([value, undefined]);
  });
  fc.assert(property, { seed: 1, numRuns: 10_000 });
  expect(decoded).toBeGreaterThan(300);
});
