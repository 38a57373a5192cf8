/** Random schemas as APIs have them, each with values whose declared part is known from how they were built. */
import fc from "fast-check";
import type { Schema, SchemaObject } from "../../../generator/load/document.js";

/** One value, as each side has it. */
export interface Value {
  /** Valid, with undeclared properties wherever the schema allows them. */
  sent: unknown;
  /** What a view gets of that. */
  received: unknown;
  /** What a view returns: with private columns in every object that lists its properties, also in a closed one. */
  row: unknown;
  /** What may be sent of that. */
  replied: unknown;
  /** The pointers of the undeclared properties in `sent`. */
  planted: string[];
}

export interface Sample {
  schema: Schema;
  values: fc.Arbitrary<Value>;
}

interface Field extends Sample {
  name: string;
  isRequired: boolean;
  mark: "readOnly" | "writeOnly" | undefined;
}

type Members = Record<string, unknown>;

export const PLANTED = "PLANTED";
const NAMES = ["a", "b", "c", "d/~", 'e"\\', "é", "toJSON"];
const EXTRA_NAMES = ["hash", "constructor", "__proto__"];

const same = (value: unknown): Value => ({ sent: value, received: value, row: value, replied: value, planted: [] });
const leaf = (schema: Schema, values: fc.Arbitrary<unknown>): Sample => ({ schema, values: values.map(same) });
const pointer = (key: string | number): string => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`;
const text = fc.oneof(fc.string({ unit: "binary", maxLength: 4 }), fc.constantFrom('","x":"', "\\", "\ud800", "\0"));

const LEAVES: Sample[] = [
  leaf({ type: ["string"] }, text),
  leaf({ type: ["integer"] }, fc.integer()),
  leaf({ type: ["number", "null"] }, fc.option(fc.constantFrom(0, 1.5, -1e-7, 1e15))),
  leaf({ type: ["boolean"] }, fc.boolean()),
  leaf({ anyOf: [{ type: ["string"] }, { type: ["integer"] }] }, fc.oneof(text, fc.integer())),
  leaf({ type: ["object"] }, fc.constant({ free: { form: [1, null] } })),
  leaf({}, fc.constantFrom(null, "x", [{ any: 1 }])),
  {
    schema: { type: ["string"], format: "date-time" },
    values: fc
      .date({ min: new Date("0000-01-01T00:00:00Z"), max: new Date("9999-12-31T23:59:59Z"), noInvalidDate: true })
      .map((date) => ({ ...same(date.toISOString()), received: date, row: date })),
  },
];

function joined(entries: [string | number, Value][], make: (entries: [string | number, unknown][]) => unknown): Value {
  const side = (key: keyof Value): unknown =>
    make(entries.flatMap(([name, value]) => (value[key] === undefined ? [] : [[name, value[key]]])));
  return {
    sent: side("sent"),
    received: side("received"),
    row: side("row"),
    replied: side("replied"),
    planted: entries.flatMap(([name, { planted }]) => planted.map((inner) => pointer(name) + inner)),
  };
}

const listOf = (items: Value[]): Value => joined([...items.entries()], (entries) => entries.map(([, item]) => item));

function objectSchema(fields: readonly Field[], more: SchemaObject = {}): SchemaObject {
  const marked = ({ schema, mark }: Field): Schema => (mark ? { allOf: [schema], [mark]: true } : schema);
  return {
    type: ["object"],
    properties: Object.fromEntries(fields.map((field) => [field.name, marked(field)])),
    required: fields.filter(({ isRequired }) => isRequired).map(({ name }) => name),
    ...more,
  };
}

/** A row may be an instance whose class has getters. */
function asInstance(row: Members): object {
  const prototype = {};
  for (const key of Object.keys(row)) Object.defineProperty(prototype, key, { get: () => row[key] });
  return Object.create(prototype) as object;
}

function objectValues(fields: readonly Field[], isClosed = false): fc.Arbitrary<Value> {
  const members = fields.map(({ values, isRequired }) => (isRequired ? values : fc.option(values, { freq: 3 })));
  const style = fc.constantFrom("plain", "plain", "getters", "toJSON");
  return fc.tuple(fc.tuple(...members), fc.subarray(EXTRA_NAMES), style).map(([values, extras, chosen]) => {
    const entries = fields.flatMap(({ name, mark }, index): [string, Value][] => {
      const value = values[index];
      if (!value) return [];
      if (mark === "readOnly") return [[name, { ...value, received: undefined, planted: [] }]];
      return [[name, mark ? { ...value, replied: undefined } : value]];
    });
    const extra = { sent: isClosed ? undefined : PLANTED, received: undefined, row: { PLANTED }, replied: undefined };
    const value = joined(
      [...entries, ...extras.map((name): [string, Value] => [name, { ...extra, planted: isClosed ? [] : [""] }])],
      Object.fromEntries,
    );
    const row = value.row as Members;
    if (chosen === "plain" || "toJSON" in row || fields.some(({ name }) => name === "toJSON")) return value;
    return { ...value, row: chosen === "getters" ? asInstance(row) : { hidden: PLANTED, toJSON: () => row } };
  });
}

const fixed = (name: string, value: string): Field => ({
  ...leaf({ const: value }, fc.constant(value)),
  name,
  isRequired: true,
  mark: undefined,
});

/** The definitions that the samples refer to. */
export const DEFINITIONS: Record<string, Schema> = {
  "#/$defs/tree": {
    type: ["object"],
    properties: { at: LEAVES.at(-1)!.schema, next: { $ref: "#/$defs/tree" } },
  },
};

function tree(depth: number): Sample {
  const field = (name: string, sample: Sample): Field => ({ ...sample, name, isRequired: false, mark: undefined });
  const fields = [field("at", LEAVES.at(-1)!), ...(depth > 0 ? [field("next", tree(depth - 1))] : [])];
  return { schema: { $ref: "#/$defs/tree" }, values: objectValues(fields) };
}

export function samples(depth: number): fc.Arbitrary<Sample> {
  const leaves = fc.constantFrom(...LEAVES, tree(2));
  if (depth === 0) return leaves;
  const inner = fc.oneof(leaves, samples(depth - 1));
  const mark = fc.constantFrom<Field["mark"][]>(undefined, undefined, undefined, "readOnly", "writeOnly");
  const field = fc.tuple(inner, fc.constantFrom(...NAMES), fc.boolean(), mark);
  const fields = fc.uniqueArray(
    field.map(([sample, name, isRequired, marked]): Field => ({ ...sample, name, isRequired, mark: marked })),
    { minLength: 1, maxLength: 3, selector: ({ name }) => name },
  );
  /** Three groups of fields that have no name in common. */
  const groups = fc
    .tuple(fields, fields, fields)
    .map(
      (all) =>
        all.map((group, index) => group.map((one) => ({ ...one, name: one.name + index }))) as [
          Field[],
          Field[],
          Field[],
        ],
    );

  return fc.oneof(
    fields.map((all) => ({ schema: objectSchema(all), values: objectValues(all) })),
    fields.map((all) => ({
      schema: objectSchema(all, { additionalProperties: false }),
      values: objectValues(all, true),
    })),
    inner.map(({ schema, values }) => ({
      schema: { type: ["array"], items: schema },
      values: fc.array(values, { maxLength: 2 }).map(listOf),
    })),
    inner.map(({ schema, values }) => ({
      schema: { type: ["object"], additionalProperties: schema },
      values: fc
        .uniqueArray(fc.tuple(fc.constantFrom("k", '"', "__proto__"), values), { selector: ([key]) => key })
        .map((entries) => joined(entries, Object.fromEntries)),
    })),
    inner.map(({ schema, values }) => ({
      schema: { anyOf: [schema, { type: ["null"] }] },
      values: fc.oneof(values, fc.constant(same(null))),
    })),
    fc.tuple(groups, fc.boolean()).map(([[a, b], isClosed]) => ({
      schema: { allOf: [objectSchema(a), objectSchema(b)], ...(isClosed && { unevaluatedProperties: false }) },
      values: objectValues([...a, ...b], isClosed),
    })),
    // Told apart by a tag, or only by what each requires.
    fc.tuple(groups, fc.boolean(), fc.boolean()).map(([[own, a, b], isTagged, hasOwn]) => {
      const branches = [a, b].map((group, index) => [fixed(isTagged ? "kind" : `is${index}`, `k${index}`), ...group]);
      const common = hasOwn ? own : [];
      return {
        schema: { ...(hasOwn && objectSchema(own)), oneOf: branches.map((branch) => objectSchema(branch)) },
        values: fc.oneof(...branches.map((branch) => objectValues([...common, ...branch]))),
      };
    }),
    // A value may meet both.
    groups.map(([, a, b]) => {
      const [first, second] = [
        [fixed("is0", "y"), ...a],
        [fixed("is1", "y"), ...b],
      ] as [Field[], Field[]];
      return {
        schema: { anyOf: [objectSchema(first), objectSchema(second)] },
        values: fc.oneof(objectValues(first), objectValues([...first, ...second])),
      };
    }),
    // Each `then` describes what the schema itself leaves free.
    fc.tuple(groups, fields).map(([[own, a, b], details]) => {
      const config = (all: Field[]): Field => ({
        ...fixed("config", ""),
        schema: objectSchema(all),
        values: objectValues(all),
      });
      const outcomes = [[config(details), ...a], [config(b)]];
      const free = { ...fixed("config", ""), schema: { type: ["object"] } satisfies Schema };
      return {
        schema: objectSchema([{ ...fixed("kind", ""), schema: { type: ["string"] } }, free, ...own], {
          allOf: outcomes.map((all, index) => ({
            if: objectSchema([fixed("kind", `k${index}`)]),
            then: objectSchema(all),
          })),
        }),
        values: fc.oneof(...outcomes.map((all, index) => objectValues([fixed("kind", `k${index}`), ...own, ...all]))),
      };
    }),
  );
}
