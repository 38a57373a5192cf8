/**
 * Writes JSON without first making the plain value. It follows the same plan as the writer, and leaves to the writer
 * every value that is not simply what its schema says.
 */
import { isDateCodec } from "./codecs.js";
import { EARLIEST, LATEST } from "./date-text.js";
import { Failure } from "./failure.js";
import * as json from "./json-bytes.js";
import { stringifyJson } from "./json-text.js";
import { ARRAY, BOOLEAN, NULL, NUMBER, OBJECT, STRING } from "./kinds.js";
import type { Field, Plan } from "./plan.js";
import { isCollection, write, type WriteMode, writeProperty } from "./write.js";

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
  /** The name as the first in its object, and as a later one. */
  readonly first: json.Prepared;
  readonly later: json.Prepared;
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
  return Array.isArray(value) ? putItems(at, layout, value, mode) : putProperties(at, layout, value as object, mode);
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

function putProperties(position: number, layout: Layout, object: object, mode: WriteMode): number {
  const steps = layout.steps!;
  let at = position;
  let isOpen = false;
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index]!;
    const { field, name } = step;
    const item =
      field.isInherited && !Object.hasOwn(object, name) ? undefined : (object as Record<string, unknown>)[name];
    if (item === undefined && !field.isRequired) continue;
    const label = isOpen ? step.later : step.first;
    const named = json.putPrepared(at, label);
    at = put(named, step.layout, item, mode);
    if (at === UNUSUAL) {
      const written = writeProperty(field, name, item, mode);
      if (written === undefined) {
        at = named - label.length;
        continue;
      }
      at = putWritten(named, written);
    }
    if (at < 0) return FAILED;
    isOpen = true;
  }
  const { properties } = layout.plan;
  if (mode.prunes ? properties.declaresOthers : properties.allowsOthers) {
    for (const [key, item] of Object.entries(object)) {
      const field = properties.field(key);
      const written = field.isNamed ? undefined : writeProperty(field, key, item, mode);
      if (written === undefined) continue;
      at = putWritten(json.putByte(json.putString(json.putByte(at, isOpen ? 0x2c : 0x7b), key), 0x3a), written);
      if (at < 0) return FAILED;
      isOpen = true;
    }
  }
  if (!isOpen && isCollection(object)) return FAILED;
  return json.putByte(isOpen ? at : json.putByte(at, 0x7b), 0x7d);
}

function stepsOf({ properties }: Plan): Step[] {
  return properties.named
    .filter((field) => field.isDeclared && !field.plan.writeOnly)
    .map((field) => ({
      field,
      name: field.name,
      layout: layoutOf(field.plan),
      first: json.prepare(`{${JSON.stringify(field.name)}:`),
      later: json.prepare(`,${JSON.stringify(field.name)}:`),
    }));
}

const putWritten = (at: number, written: unknown): number =>
  written instanceof Failure ? FAILED : json.putJson(at, stringifyJson(written));
