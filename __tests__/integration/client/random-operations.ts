/** Random operations, each with an arbitrary for what is sent to it and for what it answers. */
import fc from "fast-check";

/** A schema, and values that meet it. */
export interface Typed<Value = unknown> {
  schema: object;
  values: fc.Arbitrary<Value>;
}

const anyText = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...`a1 %+&=?#/\\,;.|:"'[]{}\t\r\n`),
    fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 }),
  ),
  minLength: 1,
  maxLength: 8,
});
const without = (characters: string): fc.Arbitrary<string> =>
  anyText.map((text) => [...text].filter((each) => !characters.includes(each)).join("") || "x");
const headerText = fc.stringMatching(/^[!#-+.-:<>-~]{1,8}$/);

const INT64: Typed = {
  schema: { type: "integer", format: "int64" },
  values: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
};
const DATE: Typed = {
  schema: { type: "string", format: "date-time" },
  values: fc.date({ min: new Date("0001-01-01"), max: new Date("9999-01-01"), noInvalidDate: true }),
};
const INTEGER: Typed = { schema: { type: "integer" }, values: fc.maxSafeInteger() };
const BOOLEAN: Typed = { schema: { type: "boolean" }, values: fc.boolean() };
/** Many of them have more than 16 digits, and no exponent. */
const NUMBER: Typed = {
  schema: { type: "number" },
  values: fc
    .oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.double({ min: 1e16, max: 1e21, noNaN: true }))
    .map((value) => value + 0),
};
const FILE: Typed = {
  schema: { type: "string", format: "binary" },
  values: fc
    .tuple(fc.uint8Array({ minLength: 1 }), fc.constantFrom("a.txt", 'é "☃".png'))
    .map(([bytes, name]) => new File([bytes as Uint8Array<ArrayBuffer>], name, { type: "image/png" })),
};

const textOf = (values: fc.Arbitrary<string>): Typed => ({ schema: { type: "string" }, values });
const scalars = (text: fc.Arbitrary<string>): fc.Arbitrary<Typed> =>
  fc.constantFrom(textOf(text), INT64, DATE, INTEGER, BOOLEAN, NUMBER);

const listOf = ({ schema, values }: Typed, minLength = 1): Typed => ({
  schema: { type: "array", items: schema },
  values: fc.array(values, { minLength, maxLength: 3 }),
});

function objectOf(members: Record<string, Typed>): Typed {
  const each = <Part extends keyof Typed>(part: Part): Record<string, Typed[Part]> =>
    Object.fromEntries(Object.entries(members).map(([name, member]) => [name, member[part]]));
  return {
    schema: { type: "object", required: Object.keys(members), properties: each("schema") },
    values: fc.record(each("values"), { noNullPrototype: true }),
  };
}

const objects = (member: fc.Arbitrary<Typed>, prefix = ""): fc.Arbitrary<Typed> =>
  fc
    .array(member, { minLength: 1, maxLength: 3 })
    .map((members) => objectOf(Object.fromEntries(members.map((each, index) => [`${prefix}p${index}`, each]))));

const unionOf = (keyword: string, branches: Typed[]): Typed => ({
  schema: { [keyword]: branches.map(({ schema }) => schema) },
  values: fc.oneof(...branches.map(({ values }) => values)),
});
const constant = (value: unknown): Typed => ({ schema: { const: value }, values: fc.constant(value) });

function json(depth: number): fc.Arbitrary<Typed> {
  if (depth === 0) return scalars(anyText);
  const inner = json(depth - 1);
  const pair = fc.tuple(inner, inner);
  return fc.oneof(
    scalars(anyText),
    objects(inner),
    inner.map((item) => listOf(item, 0)),
    inner.map((each) => unionOf("anyOf", [each, { schema: { type: "null" }, values: fc.constant(null) }])),
    inner.map(({ schema, values }) => ({
      schema: { type: "object", additionalProperties: schema },
      values: fc.dictionary(fc.constantFrom("k", "é", "constructor"), values, { noNullPrototype: true }),
    })),
    fc.constant(unionOf("oneOf", [DATE, INT64, BOOLEAN])),
    pair.map(([a, b]) =>
      unionOf("oneOf", [objectOf({ kind: constant("a"), at: a }), objectOf({ kind: constant("b"), at: b })]),
    ),
    pair.map(([a, b]) =>
      unionOf("oneOf", [objectOf({ left: a, at: DATE }), objectOf({ right: b, at: textOf(anyText) })]),
    ),
  );
}

type Shape = "scalar" | "list" | "object";
const ALL: Shape[] = ["scalar", "list", "object"];
const notDots = anyText.filter((text) => !/^\.+$/.test(text));

/** A place, a style, the text that it can carry, and its shapes. */
const STYLES: [string, string, fc.Arbitrary<string>, Shape[]][] = [
  ["path", "simple", notDots, ALL],
  ["path", "label", notDots, ALL],
  ["path", "matrix", anyText, ALL],
  ["query", "form", anyText, ALL],
  ["query", "spaceDelimited", without(" "), ["list", "object"]],
  ["query", "pipeDelimited", without("|"), ["list", "object"]],
  ["query", "deepObject", anyText, ["object"]],
  ["header", "simple", headerText, ALL],
  ["cookie", "form", anyText, ALL],
  ["cookie", "cookie", headerText, ALL],
];

const shaped = (shape: Shape, text: fc.Arbitrary<string>, prefix: string): fc.Arbitrary<Typed> =>
  shape === "scalar" ? scalars(text) : shape === "list" ? scalars(text).map(listOf) : objects(scalars(text), prefix);

interface Declared {
  declaration: { name: string; in: string };
  values: fc.Arbitrary<unknown>;
}

function parameter(name: string): fc.Arbitrary<Declared> {
  const styled = fc.tuple(fc.constantFrom(...STYLES), fc.boolean()).chain(([[place, style, text, shapes], explodes]) =>
    fc
      .constantFrom(...shapes)
      .chain((shape) => shaped(shape, text, name))
      .map(({ schema, values }) => {
        const explode = style === "deepObject" || (explodes && !style.endsWith("Delimited"));
        return { declaration: { name, in: place, required: true, style, explode, schema }, values };
      }),
  );
  const asJson = fc.tuple(fc.constantFrom("query", "header"), objects(json(1))).map(([place, { schema, values }]) => ({
    declaration: { name, in: place, required: true, content: { "application/json": { schema } } },
    values,
  }));
  return fc.oneof({ arbitrary: styled, weight: 8 }, asJson);
}

export interface Body {
  content: object;
  isStream: boolean;
  values: fc.Arbitrary<unknown>;
}

function bodies(isReply: boolean): fc.Arbitrary<Body> {
  const whole =
    (type: string) =>
    ({ schema, values }: Typed): Body => ({ content: { [type]: { schema } }, isStream: false, values });
  const stream =
    (type: string) =>
    ({ schema, values }: Typed): Body => ({
      content: { [type]: { itemSchema: schema } },
      isStream: true,
      values: fc.array(values, { minLength: 1, maxLength: 3 }),
    });
  const field = fc.oneof(scalars(anyText), scalars(anyText).map(listOf), objects(scalars(anyText), "inner"));
  const event = ({ schema, values }: Typed): Typed =>
    objectOf({
      id: textOf(headerText),
      data: isReply
        ? { schema: { type: "string", contentMediaType: "application/json", contentSchema: schema }, values }
        : textOf(without("\r")),
    });
  return fc.oneof(
    { arbitrary: json(3).map(whole("application/json")), weight: 4 },
    objects(field).map(whole("application/x-www-form-urlencoded")),
    objects(fc.oneof(field, fc.constantFrom(FILE, listOf(FILE)))).map(whole("multipart/form-data")),
    fc.constantFrom(textOf(anyText), INT64, DATE, BOOLEAN).map(whole("text/plain")),
    fc.constant(whole("application/octet-stream")({ schema: FILE.schema, values: fc.uint8Array({ minLength: 1 }) })),
    json(2).map(stream("application/jsonl")),
    json(1).map(stream("application/json-seq")),
    json(2).map(event).map(stream("text/event-stream")),
  );
}

export interface RandomOperation {
  parameters: Declared[];
  body: Body;
  header: Typed & { explode: boolean };
  reply: Body;
}

export const operations: fc.Arbitrary<RandomOperation> = fc.record({
  parameters: fc.tuple(parameter("a"), parameter("b"), parameter("c")),
  body: bodies(false),
  header: fc
    .tuple(
      fc.constantFrom(...ALL).chain((shape) => shaped(shape, headerText, "")),
      fc.boolean(),
    )
    .map(([typed, explode]) => ({ ...typed, explode })),
  reply: bodies(true),
});
