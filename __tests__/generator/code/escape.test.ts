import fc from "fast-check";
import { comment, literal, literalWithin, name } from "../../../generator/code/escape.js";

const evaluate = (source: unknown): unknown => new Function(`return ${source};`)();

test("a literal evaluates to its value", () => {
  fc.assert(
    fc.property(fc.json({ stringUnit: "binary" }), (text) => {
      expect(JSON.stringify(evaluate(literal(JSON.parse(text))))).toBe(JSON.stringify(JSON.parse(text)));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("__proto__ stays a key, and a bigint stays exact", () => {
  expect(Object.keys(evaluate(literal(JSON.parse('{"__proto__":{}}'))) as object)).toEqual(["__proto__"]);
  expect(String(literal(2n ** 63n - 1n))).toBe("9223372036854775807n");
});

test("a long literal is broken over lines unless it is given room", () => {
  const value = { names: Array.from({ length: 40 }, (_, index) => `name ${index}`) };
  expect([literal(value).isMultiline, literalWithin(value, Infinity).isMultiline]).toEqual([true, false]);
});

test("no text ends a comment, or gives it a tag", () => {
  const text = "*/ 2 + /*\u2028@internal\r\n*\\/ **/";
  expect(evaluate(`1 + ${comment([text])} 1`)).toBe(2);
  expect(String(comment([text]))).toContain("\\@internal");
});

test("a name that has not been made valid is refused", () => {
  expect(() => name("a-b")).toThrow('"a-b" is not an identifier');
});
