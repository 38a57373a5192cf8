import fc from "fast-check";
import * as s from "../../../runtime/src/entries/codegen/v2-schema.js";
import { planFor } from "../../../runtime/src/schema/plan.js";

const DROP = { undeclared: "drop" } as const;

test("JSON is written as JSON.stringify writes it, whatever the text and wherever a slab ends", () => {
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string({
      unit: fc.constantFrom("a", '"', "\\", "\n", "é", "€", "\ud83d", "\ude00", "\x7f", "\u2028"),
      maxLength: 400,
      size: "max",
    }),
    fc.nat(90_000).map((length) => "é".repeat(length)),
  );
  const number = fc.oneof(
    fc.integer(),
    fc.integer().map((cents) => cents / 100),
    fc.nat(2000).map((mills) => mills / 1000),
    fc.constantFrom(0, -0, 9, 10, 2 ** 31 - 1, 2 ** 31, 0.1 + 0.2, 21_474_836.47, 21_474_836.48, 42_949_673.01),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  );
  const date = fc.date({
    min: new Date("0000-01-01T00:00:00Z"),
    max: new Date("9999-12-31T23:59:59.999Z"),
    noInvalidDate: true,
  });
  const row = fc.record(
    { 'é"': text, number, date, flag: fc.option(fc.boolean()), free: fc.jsonValue({ maxDepth: 2 }) },
    { requiredKeys: [] },
  );
  const schema = s.named(
    s.array(
      s.object({
        'é"': s.optional(s.string()),
        number: s.optional(s.number()),
        date: s.optional(s.date()),
        flag: s.optional(s.nullable(s.boolean())),
        free: s.optional(s.any()),
      }),
    ),
    DROP,
  );
  const property = fc.property(fc.array(row), (rows) => schema.stringify(rows) === JSON.stringify(rows));
  fc.assert(property, { seed: 21, numRuns: 200 });
});

test("a getter may write something of its own, and a failure leaves nothing behind", () => {
  const schema = s.named(s.object({ first: s.string(), second: s.string() }), DROP);
  const row = {
    first: "a",
    get second() {
      return schema.stringify({ first: "b", second: "c" });
    },
  };
  expect(() => schema.stringify({ first: "SECRET", second: 1 })).toThrow("The value at /second must be a string.");
  expect(schema.stringify(row)).toBe(JSON.stringify(row));
});

test("a client that meets branches in ever new combinations cannot make the plans grow without end", () => {
  const names = Array.from({ length: 12 }, (_, index) => `p${index}`);
  const inner = s.anyOf(names.map((name) => s.object({ [name]: s.integer(), common: s.optional(s.integer()) })));
  const schema = s.named(inner, DROP);
  const keeping = jest.spyOn(Map.prototype, "set");
  const values = Array.from({ length: 4095 }, (_, index) =>
    Object.fromEntries(names.flatMap((name, bit) => ((index + 1) & (1 << bit) ? [[name, bit]] : []))),
  );
  const results = values.map((value) => schema.parse({ ...value, extra: 1 }));
  const Plan = planFor(inner).constructor;
  const kept = new Set(keeping.mock.calls.map(([, value]) => value).filter((value) => value instanceof Plan)).size;
  keeping.mockRestore();
  expect(results).toEqual(values);
  expect(kept).toBeGreaterThan(100);
  expect(kept).toBeLessThan(2000);
});

describe("a value whose getters or toJSON make new objects each time", () => {
  const branch = (name: string) => s.object({ [name]: s.optional(s.string()), next: s.optional(chain) });
  const chain: s.NamedSchema<any> = s.named(() => s.anyOf([branch("a"), branch("b")]), DROP);
  const byGetter = (depth: number, count: () => void): object => ({
    get next() {
      count();
      return depth > 0 ? byGetter(depth - 1, count) : undefined;
    },
  });
  const byToJson = (depth: number, count: () => void): object => ({
    toJSON: () => (count(), { next: depth > 0 ? byToJson(depth - 1, count) : undefined }),
  });

  test.each([byGetter, byToJson])("costs nested unions work in step with its depth: %p", (wrap) => {
    let reads = 0;
    const count = () => {
      if (++reads > 50 * 40) throw new Error("Read too often");
    };
    expect(chain.stringify(wrap(50, count))).toBe(`${'{"next":'.repeat(50)}{}${"}".repeat(50)}`);
  });
});

describe("a branch is chosen by what will be sent", () => {
  const OMIT = { ...DROP, nulls: "omit" } as const;
  const text = s.optional(s.string());

  test("a condition does not see a null that is left out", () => {
    const billed = s.dependentSchemas({ card: s.object({ billing: s.string() }) });
    const schema = s.named<any>(s.object({ card: text }, { allOf: [billed] }), OMIT);
    expect(schema.stringify({ card: null, billing: null })).toBe("{}");
    expect(schema.stringify({ card: "c", billing: "b" })).toBe('{"card":"c","billing":"b"}');
  });

  test("a tag and a question see a codec's value as its text", () => {
    const codec = { is: (value: unknown) => typeof value === "number", decode: Number, encode: String };
    const code = (value: string) => s.string({ format: "code", codec, enum: [value] } as object);
    const branches = ["1", "2"].map((value) => s.when(value, s.object({ k: code(value), [`p${value}`]: text })));
    const row = { k: 2, p1: "a", p2: "b" };
    expect(s.named<any>(s.oneOf(branches, { tag: "k" }), DROP).stringify(row)).toBe('{"k":"2","p2":"b"}');
    const rule = s.condition(s.object({ k: code("2") }), { then: s.object({ p2: text }) });
    expect(s.named<any>(s.object({ name: text }, { allOf: [rule] }), DROP).stringify(row)).toBe('{"k":"2","p2":"b"}');
  });

  test("a condition sees a getter that only its question declares", () => {
    const rule = s.condition(s.object({ kind: s.enum(["x"]) }), { then: s.object({ x: text }) });
    const schema = s.named<any>(s.object({ name: text }, { allOf: [rule] }), DROP);
    class Row {
      x = "kept";
      get kind() {
        return "x";
      }
    }
    expect(schema.stringify(new Row())).toBe('{"kind":"x","x":"kept"}');
  });
});

test("a Map is not sent as an empty object", () => {
  const schema = s.named<any>(s.object({ a: s.optional(s.string()) }), DROP);
  expect(() => schema.stringify(new Map([["a", "lost"]]))).toThrow("not a Map or a Set");
});
