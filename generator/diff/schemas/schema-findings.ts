/** Turns the graph of pairs into findings: each with its subject, its place, and a way to whole values that prove it. */
import type { Json, Schema, SchemaObject } from "../../load/document.js";
import type { Direction, Form } from "../../schema/form.js";
import { isScalar } from "../../schema/kinds.js";
import { memoise } from "../../schema/memoise.js";
import { formOf } from "../../schema/normal-form.js";
import { satisfies } from "../../schema/satisfies.js";
import { type Age, type Finding, otherAge, type Spot, type Version } from "../finding.js";
import type { Inclusions } from "./inclusion.js";
import {
  byAge,
  type Comparer,
  type Difference,
  type Edge,
  type Gap,
  type Pair,
  sentValues,
  type Topic,
} from "./pair.js";
import { textFormatsOf } from "./sameness.js";
import { take } from "./samples.js";

/** How many values are tried for one gap, at each level of nesting. */
const MAX_TRIED = 80;
const UNDECIDED = "No value was found that shows a break, but one may exist.";

/** A schema in its two versions, and how its values travel. */
export interface Flow {
  schemas: Record<Age, Schema>;
  sender: Age;
  direction: Direction;
  /** As text in a URL, a header or a form, where a number is also a string. */
  isText: boolean;
  /** What to call it where it has no name of its own: `The query parameter "limit"`. */
  subject: string;
  /** What holds it in the new description. */
  holder: object;
  /** How values that only the sender's version allows become proofs. */
  prove(values: () => Iterable<Json>): Pick<Finding, "calls" | "replies">;
}

/** The way from the whole value to a pair. */
interface Trail {
  pair: Pair;
  from?: { trail: Trail; edge: Edge };
}

export function* schemaFindings(flow: Flow, inclusions: Inclusions): Iterable<Finding> {
  const { versions, sameness } = inclusions;
  const forms = {
    old: formOf(flow.schemas.old, versions.old.context),
    new: formOf(flow.schemas.new, versions.new.context),
  };
  if (sameness.isSame(forms.old, forms.new)) return;

  // What only the other version lets be sent breaks nothing, but it is a change.
  for (const sender of [flow.sender, otherAge(flow.sender)]) {
    inclusions.renewBudget();
    const comparer = inclusions.of(sender, flow.direction);
    const root = comparer.pairOf(forms[sender], forms[otherAge(sender)]);
    for (const trail of trailsFrom(root)) {
      const { gaps, notes } = trail.pair;
      for (const gap of gaps) {
        const about = describe(gap, trail, flow, comparer);
        const values = (): Iterable<Json> => witnessesOf(gap, trail, root, flow, comparer);
        if (sender !== flow.sender) yield { ...about, level: "safe", isReal: () => [...take(values(), 1)].length > 0 };
        else if (flow.isText && isReadAsText(trail.pair)) yield { ...about, level: "safe" };
        else yield { ...about, level: "unsure", consequence: UNDECIDED, ...flow.prove(values) };
      }
      if (sender !== flow.sender) continue;
      for (const note of notes) {
        const calls =
          isRefusedAsUndeclared(note, comparer) && flow.prove(() => having(note.property!, trail, comparer));
        yield {
          ...describe(note, trail, flow, comparer),
          level: note.level,
          consequence: note.consequence,
          ...(calls && { calls: calls.calls }),
        };
      }
    }
  }
}

/** The shortest to each pair. */
function trailsFrom(root: Pair): Iterable<Trail> {
  const trails = new Map<Pair, Trail>([[root, { pair: root }]]);
  for (const trail of trails.values()) {
    for (const edge of trail.pair.edges)
      if (!trails.has(edge.to)) trails.set(edge.to, { pair: edge.to, from: { trail, edge } });
  }
  return trails.values();
}

function isReadAsText({ sent, taken, kind }: Pair): boolean {
  const { minLength, maxLength, patterns } = taken.string;
  const takesAnyText =
    taken.kinds.includes("string") &&
    !taken.values &&
    minLength === 0 &&
    maxLength === Infinity &&
    patterns.length + textFormatsOf(taken).length + taken.unions.length === 0 &&
    taken.remainder.not.length + taken.remainder.conditionals.length === 0;
  return takesAnyText && (kind ? [kind] : sent.kinds).every((one) => one !== "array" && one !== "object");
}

function isRefusedAsUndeclared({ code }: Difference, { sender, taking }: Comparer): boolean {
  return code === "property-removed" && sender === "old" && taking.context.undeclared === "refuse";
}

function having(name: string, trail: Trail, comparer: Comparer): Iterable<Json> {
  return wrapped(sentValues(comparer, trail.pair.sent, { type: ["object"], required: [name] }), trail);
}

function wrapped(
  values: Iterable<Json>,
  trail: Trail,
  isWanted: (value: Json, pair: Pair) => boolean = () => true,
): Iterable<Json> {
  function* wanted(some: Iterable<Json>, pair: Pair): Iterable<Json> {
    for (const value of take(some, MAX_TRIED)) if (isWanted(value, pair)) yield value;
  }
  function* around(some: Iterable<Json>, edge: Edge): Iterable<Json> {
    for (const value of some) yield* edge.wrap(value);
  }
  let whole = wanted(values, trail.pair);
  for (let { from } = trail; from; from = from.trail.from) whole = wanted(around(whole, from.edge), from.trail.pair);
  return whole;
}

/** Whole values that the sender's version allows and the other forbids, on account of this gap. */
function* witnessesOf(gap: Gap, trail: Trail, root: Pair, flow: Flow, { direction }: Comparer): Iterable<Json> {
  const isRefused = (value: Json, { taken }: Pair): boolean =>
    (flow.isText && isScalar(value) ? readingsOf(value) : [value]).every((one) => !satisfies(taken, one, direction));
  for (const value of wrapped(gap.values(), trail, isRefused)) if (satisfies(root.sent, value, direction)) yield value;
}

function readingsOf(value: Json): Json[] {
  const text = String(value);
  const isNumber = text !== "" && Number.isFinite(Number(text));
  return value === null
    ? [value]
    : [text, ...(isNumber ? [Number(text)] : []), ...(/^(true|false)$/.test(text) ? [text === "true"] : [])];
}

/** The named schema that each schema object is, or is a member of. */
const ownersOf = memoise(({ description }: Version): ReadonlyMap<Schema, string> => {
  const owners = new Map<Schema, string>();
  for (const { name, schema } of description.definitions.values()) {
    const parts = [schema];
    for (const part of parts) {
      if (typeof part === "boolean") continue;
      if (!owners.has(part)) owners.set(part, name);
      parts.push(...(part.allOf ?? []), ...(part.anyOf ?? []), ...(part.oneOf ?? []));
      parts.push(...[part.then ?? [], part.else ?? []].flat());
    }
  }
  return owners;
});

const SYNONYMS: Partial<Record<keyof SchemaObject, (keyof SchemaObject)[]>> = {
  enum: ["const", "oneOf", "anyOf"],
  minimum: ["exclusiveMinimum"],
  maximum: ["exclusiveMaximum"],
  additionalProperties: ["unevaluatedProperties"],
};

/** The schema object that says it, if any does. */
function sourceOf({ sources }: Form, { keyword, property }: Topic): { node: SchemaObject; key: string } | undefined {
  const says = (source: SchemaObject, key: keyof SchemaObject): boolean => {
    if (property === undefined || source[key] === undefined) return source[key] !== undefined;
    return key === "required" ? source.required!.includes(property) : Object.hasOwn(source.properties!, property);
  };
  const keys = [
    keyword,
    ...(property === undefined ? (SYNONYMS[keyword] ?? []) : (["properties", "required"] as const)),
  ];
  for (const key of keys) {
    const node = sources.findLast((source) => says(source, key));
    if (node) return { node, key };
  }
  return undefined;
}

function describe(
  difference: Difference,
  trail: Trail,
  flow: Flow,
  comparer: Comparer,
): Pick<Finding, "code" | "statement" | "spot"> {
  const [old, now] = byAge(comparer, comparer.sending, comparer.taking);
  const formsAt = ({ pair }: Trail): [Form, Form] => byAge(comparer, pair.sent, pair.taken);

  /** What says it now; or else, what took the place of the one that said it. */
  const placeOf = (at: Trail, topic: Topic): { node: SchemaObject; key?: string } | undefined => {
    const [before, after] = formsAt(at);
    const found = sourceOf(after, topic);
    if (found) return found;
    const owner = ownersOf(old).get(sourceOf(before, topic)?.node ?? true);
    const telling = after.sources.filter((source) => source.$ref === undefined && !source.allOf);
    const node =
      telling.findLast((source) => ownersOf(now).get(source) === owner) ?? telling.at(-1) ?? after.sources.at(-1);
    return node && { node };
  };

  let path = difference.property === undefined ? "" : `.${difference.property}`;
  let place = placeOf(trail, difference);
  let owner = place && ownersOf(now).get(place.node);
  for (let { from } = trail; from && owner === undefined; from = from.trail.from) {
    const { step } = from.edge;
    if (!step) continue;
    const holder = placeOf(from.trail, step);
    path = step.label + path;
    place ??= holder;
    owner = holder && ownersOf(now).get(holder.node);
  }

  const member = place?.key === "properties" ? place.node.properties![difference.property ?? ""] : undefined;
  const spot: Spot = {
    version: "new",
    ...(typeof member === "object" ? { node: member } : (place ?? { node: flow.holder })),
  };
  const subject =
    owner !== undefined ? owner + path : path ? `${flow.subject}, at ${path.replace(/^\./, "")},` : flow.subject;
  return { code: difference.code, statement: `${subject} ${difference.fact}.`, spot };
}
