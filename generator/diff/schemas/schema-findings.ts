/** Turns the graph of pairs into findings: each with its subject, its place, and a way to whole values that prove it. */
import type { Json, Schema } from "../../load/document.js";
import type { Form } from "../../schema/form.js";
import { isScalar } from "../../schema/kinds.js";
import { memoise } from "../../schema/memoise.js";
import { formOf } from "../../schema/normal-form.js";
import { satisfies } from "../../schema/verdict.js";
import { type Age, type Finding, MAX_OPERATIONS_TRIED, otherAge } from "../finding.js";
import { groupedBy } from "../lists.js";
import type { OperationSet, Reaching } from "../operation-sets.js";
import { describe, type Root } from "./describe.js";
import type { Inclusions } from "./inclusion.js";
import { type Comparer, type Difference, type Edge, type Gap, type Pair, sentValues, type Trail } from "./pair.js";
import { textFormatsOf } from "./outline.js";
import { type Region, Regions, spread } from "./regions.js";
import { take } from "./samples.js";

/** How many values are tried for one gap, at each level of nesting. */
const MAX_TRIED = 80;
/** A longer way would overflow the stack, and its value would be no small proof. */
const MAX_STEPS = 400;
/** Further out, only the whole value is checked. A check at each step would cost the square of the depth. */
const MAX_CHECKED_STEPS = 16;
const UNDECIDED = "No value was found that shows a break, but one may exist.";

/** A schema in its two versions, and how its values travel. */
export interface SchemaUse extends Root {
  schemas: Record<Age, Schema>;
  sender: Age;
  /** As text in a URL, a header or a form, where a number is also a string. */
  isText: boolean;
  isXml: boolean;
  /** How values that only the sender's version allows become proofs. */
  prove(values: () => Iterable<Json>): Pick<Finding, "calls" | "replies">;
}

/** A route from a whole body or parameter into a region. */
interface Arrival {
  use: SchemaUse;
  region: Region;
  /** The trail by which it left the region before. */
  from?: { arrival: Arrival; trail: Trail };
}

export function* schemaFindings(
  uses: readonly Reaching<SchemaUse>[],
  inclusions: Inclusions,
): Iterable<Reaching<Finding>> {
  const { versions, sameness } = inclusions;
  const formIn = (age: Age, { schemas }: SchemaUse): Form => formOf(schemas[age], versions[age].context);
  const changed = uses.filter(([, use]) => !sameness.isSame(formIn("old", use), formIn("new", use)));
  // What a region gives depends on the sender and on how values are written, and on nothing else about a use.
  for (const alike of groupedBy(changed, ([, use]) => [use.sender, use.isText, use.isXml].join())) {
    const [, first] = alike[0]!;
    // The second pass finds what has become more lenient. That breaks nothing, but it is a change.
    for (const sender of [first.sender, otherAge(first.sender)]) {
      const comparer = inclusions.of(sender, first.sender === "old" ? "request" : "reply");
      const regions = new Regions(comparer, inclusions);
      const starts = new Map<Region, OperationSet>();
      const arrivals: Arrival[] = [];
      for (const [operations, use] of alike) {
        const region = regions.from(comparer.pairOf(formIn(sender, use), formIn(otherAge(sender), use)));
        starts.set(region, (starts.get(region) ?? 0n) | operations);
        arrivals.push({ use, region });
        if (region.differences.length === 0) continue;
        for (const finding of findingsIn(arrivals.at(-1)!, describerOf(use, comparer), comparer))
          yield [operations, finding];
      }
      const reaching = spread(starts);
      const describers = memoise(({ definition }: Region) => {
        const { name, schema } = definition!;
        return describerOf({ subject: name, isNamed: true, holder: Object(schema) as object }, comparer);
      });
      for (const arrival of nearestArrivals(arrivals))
        for (const finding of findingsIn(arrival, describers(arrival.region), comparer))
          yield [reaching.get(arrival.region)!, finding];
    }
  }
}

/** For each region beyond these, the few uses that are nearest to it. They give the smallest proofs. */
function nearestArrivals(starts: readonly Arrival[]): Arrival[] {
  const all = [...starts];
  const uses = new Map<Region, SchemaUse[]>();
  for (const arrival of all) {
    for (const { trail, to } of arrival.region.exits) {
      const earlier = uses.get(to) ?? [];
      if (earlier.length === MAX_OPERATIONS_TRIED || earlier.includes(arrival.use)) continue;
      uses.set(to, [...earlier, arrival.use]);
      all.push({ use: arrival.use, region: to, from: { arrival, trail } });
    }
  }
  return all.slice(starts.length);
}

type Describer = (difference: Difference, trail: Trail) => ReturnType<typeof describe>;

/** For one region, in which a difference has one trail. */
function describerOf(root: Root, comparer: Comparer): Describer {
  const known = new Map<Difference, ReturnType<Describer>>();
  return (one, trail) => known.get(one) ?? known.set(one, describe(one, trail, root, comparer)).get(one)!;
}

function* findingsIn(arrival: Arrival, describer: Describer, comparer: Comparer): Iterable<Finding> {
  const { use, region } = arrival;
  const isSender = comparer.sender === use.sender;
  for (const trail of region.differences) {
    for (const gap of trail.pair.gaps) {
      const about = describer(gap, trail);
      const values = (): Iterable<Json> => witnessesOf(gap, trail, arrival, comparer);
      if (!isSender)
        yield { ...about, level: "safe", isReal: () => isWithinContent(trail) || [...take(values(), 1)].length > 0 };
      else if (use.isText && isReadAsText(trail.pair)) yield { ...about, level: "safe" };
      else yield { ...about, level: "unsure", consequence: UNDECIDED, ...use.prove(values) };
    }
    for (const note of isSender ? trail.pair.notes : []) {
      if (note.isAboutXml && !use.isXml) continue;
      const having = (): Iterable<Json> =>
        wrapped(
          sentValues(comparer, trail.pair.sent, { type: ["object"], required: [note.property!] }),
          trail,
          arrival,
        );
      const calls = isRefusedAsUndeclared(note, comparer) ? use.prove(having).calls : undefined;
      yield { ...describer(note, trail), level: note.level, consequence: note.consequence, calls };
    }
  }
}

/** `contentSchema` refuses no value, so none can show that it has changed. */
function isWithinContent(trail: Trail): boolean {
  for (let { from } = trail; from; from = from.trail.from) if (from.edge.step?.keyword === "contentSchema") return true;
  return false;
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

function wrapped(
  values: Iterable<Json>,
  trail: Trail,
  arrival: Arrival,
  isWanted: (value: Json, pair: Pair) => boolean = () => true,
): Iterable<Json> {
  function* wanted(some: Iterable<Json>, pair: Pair): Iterable<Json> {
    for (const value of take(some, MAX_TRIED)) if (isWanted(value, pair)) yield value;
  }
  function* around(some: Iterable<Json>, edge: Edge): Iterable<Json> {
    for (const value of some) yield* edge.wrap(value);
  }
  const steps: NonNullable<Trail["from"]>[] = [];
  for (let part: Arrival["from"] = { arrival, trail }; part; part = part.arrival.from)
    for (let { from } = part.trail; from; from = from.trail.from) if (steps.push(from) > MAX_STEPS) return [];
  return steps.reduce(
    (inner, { edge, trail: { pair } }, index) => {
      const isChecked = index < MAX_CHECKED_STEPS || index === steps.length - 1;
      return isChecked ? wanted(around(inner, edge), pair) : around(inner, edge);
    },
    wanted(values, trail.pair),
  );
}

/** Whole values that the sender's version allows and the other forbids, on account of this gap. */
function* witnessesOf(gap: Gap, trail: Trail, arrival: Arrival, { direction }: Comparer): Iterable<Json> {
  const { use } = arrival;
  let first = arrival;
  while (first.from) first = first.from.arrival;
  const isRefused = (value: Json, { taken }: Pair): boolean =>
    (use.isText && isScalar(value) ? readingsOf(value) : [value]).every((one) => !satisfies(taken, one, direction));
  for (const value of wrapped(gap.values(), trail, arrival, isRefused))
    if (satisfies(first.region.start.sent, value, direction)) yield value;
}

function readingsOf(value: Json): Json[] {
  const text = String(value);
  const isNumber = text !== "" && Number.isFinite(Number(text));
  return value === null
    ? [value]
    : [text, ...(isNumber ? [Number(text)] : []), ...(/^(true|false)$/.test(text) ? [text === "true"] : [])];
}
