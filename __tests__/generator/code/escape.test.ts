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

test("a long comment wraps between words, and leaves code and tables as they are", () => {
  const long = "word - ".repeat(40).trim();
  const kept = ["```", long, "```", `| ${long} |`, `https://example.com/${"a".repeat(150)}`];
  const lines = comment([[long, `- ${long}`, ...kept].join("\n")])
    .toString()
    .split("\n")
    .slice(1, -1)
    .map((line) => line.slice(3));
  const wrapped = lines.slice(0, -kept.length);
  expect(lines.slice(-kept.length)).toEqual(kept);
  expect(Math.max(...wrapped.map(({ length }) => length))).toBeLessThan(110);
  expect(wrapped.map((line) => /^(?:- | *)word/.exec(line)?.[0])).toEqual([
    "word",
    "word",
    "word",
    "- word",
    "  word",
    "  word",
  ]);
  expect(wrapped.join(" ").replace(/ +/g, " ")).toBe(`${long} - ${long}`);
});
