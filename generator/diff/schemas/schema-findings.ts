/** Turns the graph of pairs into findings: each with its subject, its place, and a way to whole values that prove it. */
import type { Json, Schema } from "../../load/document.js";
import type { Direction } from "../../schema/form.js";
import { isScalar } from "../../schema/kinds.js";

import { formOf } from "../../schema/normal-form.js";
import { satisfies } from "../../schema/satisfies.js";
import { type Age, type Finding, otherAge } from "../finding.js";
import { describe, type Root } from "./describe.js";
import type { Inclusions } from "./inclusion.js";
import { type Comparer, type Difference, type Edge, type Gap, type Pair, sentValues, type Trail } from "./pair.js";
import { textFormatsOf } from "./outline.js";
import { take } from "./samples.js";

/** How many values are tried for one gap, at each level of nesting. */
const MAX_TRIED = 80;
/** A longer way would overflow the stack, and its value would be no small proof. */
const MAX_STEPS = 400;
const UNDECIDED = "No value was found that shows a break, but one may exist.";

/** A schema in its two versions, and how its values travel. */
export interface Flow extends Root {
  schemas: Record<Age, Schema>;
  sender: Age;
  direction: Direction;
  /** As text in a URL, a header or a form, where a number is also a string. */
  isText: boolean;

  /** How values that only the sender's version allows become proofs. */
  prove(values: () => Iterable<Json>): Pick<Finding, "calls" | "replies">;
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
  for (let { from } = trail, steps = 0; from; from = from.trail.from) {
    if (++steps > MAX_STEPS) return [];
    whole = wanted(around(whole, from.edge), from.trail.pair);
  }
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
