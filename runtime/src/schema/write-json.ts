/**
 * Writes JSON without first making the plain value. It follows the same plan as the writer, and leaves to the writer
 * every value that is not simply what its schema says.
 */
import { ownValue } from "../validation/json-types.js";
import { isDateCodec } from "./codecs.js";
import { EARLIEST, LATEST } from "./date-text.js";
import { Failure } from "./failure.js";
import * as json from "./json-bytes.js";
import { stringifyJson } from "./json-text.js";
import { ARRAY, BOOLEAN, NULL, NUMBER, OBJECT, STRING } from "./kinds.js";
import type { Field, Plan } from "./plan.js";
import { isCollection, write, type WriteMode, writeProperty } from "./write.js";

type Properties = Record<string, unknown>;

/** In place of a position: the value is not simply what its schema says, or it cannot be sent. */
const UNUSUAL = -1;
const FAILED = -2;

const DATE = 64;

/** A plan, with what this file asks of it in plain fields. */
class Layout {
  readonly plan: Plan;
  /** The kinds that are written as they are, and `DATE`. */
  readonly kinds: number;
  readonly isInteger: boolean;
  steps: readonly Step[] | undefined = undefined;
  item: Layout | null | undefined = undefined;

  constructor(plan: Plan) {
    const codec = plan.converted?.codec;
    // A limit on a date's text may call for whole seconds.
    const isPlainDate =
      isDateCodec(codec) && plan.nodes.every(({ definition: d }) => (d.pattern ?? d.maxLength ?? d.enum) === undefined);
    this.plan = plan;
    this.kinds = (plan.kinds & NULL) | (plan.hasChoices ? 0 : isPlainDate ? DATE : codec ? 0 : plan.intendedKinds);
    this.isInteger = plan.isInteger;
  }
}

interface Step {
  readonly field: Field;
  readonly name: string;
  readonly layout: Layout;
  readonly label: json.Prepared;
}

const layouts = /* @__PURE__ */ new WeakMap<Plan, Layout>();

export function layoutOf(plan: Plan): Layout {
  let layout = layouts.get(plan);
  if (!layout) layouts.set(plan, (layout = new Layout(plan)));
  return layout;
}

export type { Layout };

const [TRUE, FALSE, NOTHING] = /* @__PURE__ */ ["true", "false", "null"].map((text) => json.prepare(text));

let isWriting = false;

/** Gives what `take` makes of the JSON, or undefined if the writer has to be asked. */
export function writeJson<Taken>(
  layout: Layout,
  value: unknown,
  mode: WriteMode,
  take: (end: number) => Taken,
): Taken | undefined {
  // A getter or a `toJSON` may write something of its own, while the slab holds half of our text.
  if (isWriting) return undefined;
  isWriting = true;
  try {
    const end = put(json.begin(), layout, value, mode);
    return end < 0 ? undefined : take(end);
  } finally {
    isWriting = false;
  }
}

/** Writes nothing if the value is `UNUSUAL`. */
function put(at: number, layout: Layout, value: unknown, mode: WriteMode): number {
  const { kinds } = layout;
  if (typeof value === "string") return kinds & STRING ? json.putString(at, value) : UNUSUAL;
  if (typeof value === "number") {
    const fits = kinds & NUMBER && (layout.isInteger ? Number.isInteger(value) : Number.isFinite(value));
    return fits ? json.putNumber(at, value) : UNUSUAL;
  }
  if (typeof value === "boolean") return kinds & BOOLEAN ? json.putPrepared(at, (value ? TRUE : FALSE)!) : UNUSUAL;
  if (value === null) return kinds & NULL ? json.putPrepared(at, NOTHING!) : UNUSUAL;
  if (kinds & DATE) {
    const time = value instanceof Date ? value.getTime() : NaN;
    return time >= EARLIEST && time <= LATEST ? json.putDate(at, time) : UNUSUAL;
  }
  if (!isSimple(layout, value)) return UNUSUAL;
  return Array.isArray(value)
    ? putItems(at, layout, value, mode)
    : putProperties(at, layout, value as Properties, mode);
}

function isSimple(layout: Layout, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  const { toJSON, then } = value as { toJSON?: unknown; then?: unknown };
  if (toJSON !== undefined || then !== undefined) return false;
  if (Array.isArray(value)) return (layout.kinds & ARRAY) !== 0 && (layout.item ??= itemOf(layout.plan)) !== null;
  return (layout.kinds & OBJECT) !== 0 && (layout.steps ??= stepsOf(layout.plan)).length > 0;
}

/** Null unless all items are written alike. */
function itemOf({ items: { prefix, rest, exempts } }: Plan): Layout | null {
  const isPlain = prefix.length === 0 && !exempts && !rest.isForbidden && !rest.plan.writeOnly && !rest.plan.hasChoices;
  return isPlain ? layoutOf(rest.plan) : null;
}

function putItems(position: number, { item: layout }: Layout, items: readonly unknown[], mode: WriteMode): number {
  let at = json.putByte(position, 0x5b);
  for (let index = 0; index < items.length; index++) {
    if (index > 0) at = json.putByte(at, 0x2c);
    const item = items[index];
    const end = put(at, layout!, item, mode);
    at = end === UNUSUAL ? putWritten(at, write(layout!.plan, item, mode)) : end;
    if (at < 0) return FAILED;
  }
  return json.putByte(at, 0x5d);
}

/** Each property is written with a comma before it, and the first comma then becomes the brace. */
function putProperties(position: number, layout: Layout, object: Properties, mode: WriteMode): number {
  const steps = layout.steps!;
  const offset = position - json.begin();
  let at = position;
  let index = 0;
  // Most rows have their columns in the order of the schema, and within `for…in` they are read without a search.
  for (const key in object) {
    const step = steps[index]!;
    if (key !== step.name || step.field.isInherited) continue;
    at = putProperty(at, step, object[key], mode);
    if (at < 0 || ++index === steps.length) break;
  }
  for (; at >= 0 && index < steps.length; index++) {
    const step = steps[index]!;
    at = putProperty(at, step, step.field.isInherited ? ownValue(object, step.name) : object[step.name], mode);
  }
  if (at < 0) return FAILED;

  const { properties } = layout.plan;
  if (mode.prunes ? properties.declaresOthers : properties.allowsOthers) {
    for (const [key, item] of Object.entries(object)) {
      const field = properties.field(key);
      const written = field.isNamed ? undefined : writeProperty(field, key, item, mode);
      if (written === undefined) continue;
      at = putWritten(json.putByte(json.putString(json.putByte(at, 0x2c), key), 0x3a), written);
      if (at < 0) return FAILED;
    }
  }
  const first = json.begin() + offset;
  if (at === first) return isCollection(object) ? FAILED : json.putJson(at, "{}");
  json.putByte(first, 0x7b);
  return json.putByte(at, 0x7d);
}

function putProperty(at: number, { field, name, layout, label }: Step, item: unknown, mode: WriteMode): number {
  if (item === undefined && !field.isRequired) return at;
  const named = json.putPrepared(at, label);
  const end = put(named, layout, item, mode);
  if (end !== UNUSUAL) return end;
  const written = writeProperty(field, name, item, mode);
  return written === undefined ? named - label.length : putWritten(named, written);
}

function stepsOf({ properties }: Plan): Step[] {
  return properties.named
    .filter((field) => field.isDeclared && !field.plan.writeOnly)
    .map((field) => ({
      field,
      name: field.name,
      layout: layoutOf(field.plan),
      label: json.prepare(`,${JSON.stringify(field.name)}:`),
    }));
}

const putWritten = (at: number, written: unknown): number =>
  written instanceof Failure ? FAILED : json.putJson(at, stringifyJson(written));
