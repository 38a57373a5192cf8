/** Values are written as RFC 6570 and OpenAPI's style table say, and must come back the same. */
import fc from "fast-check";
import { array, boolean, document, integer, number, object, operation, string } from "../../cases/build.js";
import { appFrom } from "../../support/generated.js";

type Scalar = string | number | boolean;
type Value = Scalar | Scalar[] | Record<string, Scalar>;
type Place = "path" | "query" | "header" | "cookie";
type Kind = keyof typeof SCHEMAS;

const SCHEMAS = {
  string,
  integer,
  number,
  boolean,
  strings: array(string),
  integers: array(integer),
  object: object({ a: string, b: integer, c: boolean }),
};
const ALL = Object.keys(SCHEMAS) as Kind[];
const COMPOSITE: Kind[] = ["strings", "integers", "object"];
const STYLES: [Place, style: string, kinds: Kind[]][] = [
  ["path", "simple", ALL],
  ["path", "label", ALL],
  ["path", "matrix", ALL],
  ["query", "form", ALL],
  ["query", "spaceDelimited", COMPOSITE],
  ["query", "pipeDelimited", COMPOSITE],
  ["query", "deepObject", ["object"]],
  ["header", "simple", ALL],
  ["cookie", "form", ALL],
  ["cookie", "cookie", ALL],
];
const MEMBERS = { path: "params", query: "query", header: "headers", cookie: "cookies" };
const ROWS = STYLES.flatMap(([place, style, kinds]) =>
  [true, false].map((explode) => ({ place, style, explode, kinds })),
);
type Row = (typeof ROWS)[number];

const isEscaped = ({ place, style }: Row): boolean => place !== "header" && style !== "cookie";
const pathOf = ({ place, style, explode }: Row, kind: Kind): string => `/${place}/${style}/${explode}/${kind}/`;

/** Any text that the style can carry: some have no escapes, and some use their separator's escape as the separator. */
function valuesOf(row: Row, kind: Kind): fc.Arbitrary<Value> {
  const unfit = { spaceDelimited: / /, pipeDelimited: /\|/ }[row.style] ?? (isEscaped(row) ? /^\.*$/ : /[ ,;"]/);
  const unit = isEscaped(row)
    ? fc.oneof(fc.constantFrom(..."%+&=,;.|[]/?# "), fc.string({ unit: "binary", maxLength: 1 }))
    : "grapheme-ascii";
  const text = fc.string({ unit, minLength: 1, maxLength: 6 }).filter((value) => value !== "" && !unfit.test(value));
  const whole = fc.maxSafeInteger();
  return {
    string: text,
    integer: whole,
    number: fc.double({ min: -1e15, max: 1e15, noNaN: true }).map((value) => value + 0),
    boolean: fc.boolean(),
    strings: fc.array(text, { minLength: 1, maxLength: 4 }),
    integers: fc.array(whole, { minLength: 1, maxLength: 4 }),
    object: fc.record({ a: text, b: whole, c: fc.boolean() }, { requiredKeys: ["a"] }),
  }[kind];
}

function write(row: Row, value: Value): string {
  const { place, style, explode } = row;
  const escape = (item: Scalar): string => {
    if (!isEscaped(row)) return String(item);
    return style === "label" ? encodeURIComponent(item).replaceAll(".", "%2E") : encodeURIComponent(item);
  };
  const isObject = typeof value === "object" && !Array.isArray(value);
  const pairs = (isObject ? Object.entries(value) : [value].flat().map((item) => ["v", item] as const)).map(
    ([name, item]) => [name, escape(item as Scalar)],
  );
  const assigned = pairs.map((pair) => pair.join("="));
  const items = isObject ? (explode ? assigned : pairs.flat()) : pairs.map(([, item]) => item);
  if (style === "simple") return items.join(",");
  if (style === "label") return `.${items.join(explode ? "." : ",")}`;
  if (style === "deepObject") return pairs.map(([name, item]) => `v%5B${name}%5D=${item}`).join("&");
  const start = style === "matrix" ? ";" : "";
  if (explode) return start + assigned.join(start || (place === "cookie" && style === "cookie" ? "; " : "&"));
  return `${start}v=${items.join({ spaceDelimited: "%20", pipeDelimited: "%7C" }[style] ?? ",")}`;
}

let app: Awaited<ReturnType<typeof appFrom>>;
beforeAll(async () => {
  // One tag, and so one module to load.
  const paths = ROWS.flatMap((row) =>
    row.kinds.map((kind) => {
      const { place, style, explode } = row;
      const parameter = { name: "v", in: place, required: true, style, explode, schema: SCHEMAS[kind] };
      const get = operation(pathOf(row, kind), [parameter], { tags: ["all"] });
      return [pathOf(row, kind) + (place === "path" ? "{v}" : "x"), { get }];
    }),
  );
  app = await appFrom(document("3.2.0", Object.fromEntries(paths)), {}, { groupBy: "tag" });
});

test.each(ROWS)("$style in $place, explode $explode", async (row) => {
  const samples = fc.constantFrom(...row.kinds).chain((kind) => fc.tuple(fc.constant(kind), valuesOf(row, kind)));
  const property = fc.asyncProperty(samples, async ([kind, value]) => {
    const text = write(row, value);
    const end = row.place === "path" ? text : row.place === "query" ? `x?${text}` : "x";
    const headers: Record<string, string> =
      { header: { v: text }, cookie: { cookie: text } }[row.place as string] ?? {};
    const response = await app.fetch(new Request(`http://localhost${pathOf(row, kind)}${end}`, { headers }));
    expect(await response.json()).toMatchObject({ [MEMBERS[row.place]]: { v: value } });
  });
  await fc.assert(property, { seed: 6570, numRuns: 40 });
});
