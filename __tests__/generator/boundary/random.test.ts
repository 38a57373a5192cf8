import Ajv2020 from "ajv/dist/2020.js";
import fc from "fast-check";
import type { Schema } from "../../../generator/load/document.js";
import type { BoundaryOptions } from "../../../generator/schema/boundary.js";
import { decodeDate, encodeDate } from "../../../runtime/src/legacy/codecs.js";
import { Refusal } from "../../../runtime/src/schema/refusal.js";
import { compile } from "../schema/compiled.js";
import { randomSchema, randomValue } from "../schema/random-schemas.js";
import { DEFINITIONS, PLANTED, type Sample, samples, type Value } from "./planted.js";

/** A longer search: FUZZ=50 FUZZ_SEED=1 npx jest boundary/random */
const SCALE = Number(process.env["FUZZ"] ?? 1);
const seed = Number(process.env["FUZZ_SEED"] ?? 13);
const TIMEOUT = 60_000 * SCALE;

/** With sorted keys, and with Dates told from their text. */
function canonical(value: unknown): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, key, item: unknown) {
    if (this[key] instanceof Date) return `Date ${item}`;
    if (typeof item !== "object" || item === null || Array.isArray(item)) return item;
    return Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

function frozen<Frozen>(value: Frozen): Frozen {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

/** Ajv knows no direction, so it is not told to require what does not travel in a reply. */
function ajvForReplies(schema: Schema): (value: unknown) => boolean {
  const text = JSON.stringify({ $defs: { tree: DEFINITIONS["#/$defs/tree"] }, allOf: [schema] }, (_, node) =>
    node?.required
      ? { ...node, required: node.required.filter((name: string) => !node.properties[name].writeOnly) }
      : node,
  );
  return new Ajv2020({ strict: false, meta: false, validateSchema: false, validateFormats: false }).compile(
    JSON.parse(text),
  );
}

function forEachValue(
  options: BoundaryOptions,
  prepare: (sample: Sample, compiled: ReturnType<typeof compile>) => (value: Value) => void,
): void {
  let planted = 0;
  const property = fc.property(samples(3), fc.nat(), (sample, valueSeed) => {
    const compiled = compile(sample.schema, DEFINITIONS, "number", options);
    const check = prepare(sample, compiled);
    for (const value of fc.sample(sample.values, { seed: valueSeed, numRuns: 8 })) {
      planted += value.planted.length;
      try {
        check(value);
      } catch (error) {
        throw new Error(
          `${(error as Error).message}\n${canonical(value.sent)}\n${JSON.stringify(sample.schema)}\n${compiled.source}`,
        );
      }
    }
  });
  fc.assert(property, { seed, numRuns: 25 * SCALE, endOnFailure: true });
  expect(planted).toBeGreaterThan(100);
}

describe("on random schemas, and values with planted properties", () => {
  test(
    "drop lets exactly the declared part cross, in both directions, and changes no object",
    () => {
      forEachValue({ undeclared: "drop", dates: "date" }, ({ schema }, { faults, receive, encode }) => {
        const isValid = ajvForReplies(schema);
        return ({ sent, received, row, replied }) => {
          expect(faults(sent)).toEqual([]);
          expect(canonical(receive(frozen(sent)))).toBe(canonical(received));
          const json = encode(frozen(row));
          expect(json).not.toContain(PLANTED);
          expect(canonical(JSON.parse(json))).toBe(canonical(JSON.parse(JSON.stringify(replied))));
          expect(isValid(JSON.parse(json))).toBe(true);
        };
      });
    },
    TIMEOUT,
  );

  test(
    "refuse names each planted property, and nothing else",
    () => {
      forEachValue({ undeclared: "refuse", dates: "date" }, (_, { receive }) => ({ sent, received, planted }) => {
        const result = receive(frozen(sent), true, { maxFaults: Infinity });
        if (planted.length === 0) expect(canonical(result)).toBe(canonical(received));
        else expect((result as Refusal).faults.map(({ pointer }) => pointer).sort()).toEqual([...planted].sort());
      });
    },
    TIMEOUT,
  );
});

test("a Date is written as toISOString writes it, and read back", () => {
  const dates = fc.date({
    min: new Date("0000-01-01T00:00:00Z"),
    max: new Date("9999-12-31T23:59:59.999Z"),
    noInvalidDate: true,
  });
  const leapYears = ["0000", "1900", "2000", "2024", "2100"].flatMap((year) =>
    [0, 1].map((back) => new Date(Date.parse(`${year}-03-01T00:00:00Z`) - back)),
  );
  const all = [...leapYears, ...fc.sample(dates, { seed, numRuns: 5000 * SCALE })];
  expect(all.filter((date) => encodeDate(date) !== JSON.stringify(date))).toEqual([]);
  expect(all.filter((date) => Number(decodeDate(date.toISOString())) !== Number(date))).toEqual([]);
});

describe("on schemas with every keyword", () => {
  const NAMES = ["a", "b", "__proto__", "constructor", "json", "x-y"];
  const isPartOf = (part: unknown, whole: unknown): boolean =>
    typeof part !== "object" || part === null
      ? part === whole
      : Object.entries(part).every(
          ([key, item]) => Object.hasOwn(whole as object, key) && isPartOf(item, Object(whole)[key]),
        );

  test(
    "a valid value is only ever made smaller, and without an option it stays whole",
    () => {
      const schemas = randomSchema({ names: NAMES, unevaluated: true, openApi: false });
      const seen = { whole: 0, other: 0 };
      const values = fc.array(randomValue(NAMES), { minLength: 30, maxLength: 30 });
      const property = fc.property(schemas, values, ({ schema, definitions }, all) => {
        const [plain, keeping, dropping] = [{}, { dates: "date" as const }, { undeclared: "drop" as const }].map(
          (options) => compile(schema, definitions, "number", options),
        );
        for (const value of all.filter((one) => plain!.isValid(one)).map(frozen)) {
          const failure = (what: string, source: string): Error =>
            new Error(`${what}: ${JSON.stringify(value)}\n${source}`);
          if (canonical(plain!.send(value)) !== canonical(value)) throw failure("send", plain!.source);
          const received = dropping!.receive(value);
          // A list is refused where a schema without a `type` describes an object, and the other way round.
          const isWrongKind = ({ message }: { message: string }): boolean =>
            /^must be an (object|array)$/.test(message);
          const isRight = received instanceof Refusal ? received.faults.every(isWrongKind) : isPartOf(received, value);
          if (!isRight) throw failure("receive", dropping!.source);
          try {
            const kept: unknown = JSON.parse(keeping!.encode(value));
            if (!isPartOf(kept, value)) throw failure("keep", keeping!.source);
            if (!isPartOf(JSON.parse(dropping!.encode(value)), value)) throw failure("drop", dropping!.source);
            seen[canonical(kept) === canonical(value) ? "whole" : "other"]++;
          } catch (error) {
            if (!(error as Error).message.startsWith("The body")) throw error;
            if (process.env["SHOW"] && !/must be (an object|an array)/.test((error as Error).message))
              console.log((error as Error).message, JSON.stringify([value, schema]));
            seen.other++;
          }
        }
      });
      fc.assert(property, { seed, numRuns: 15 * SCALE, endOnFailure: true });
      expect(seen.whole).toBeGreaterThan(seen.other * 5);
    },
    TIMEOUT,
  );
});
