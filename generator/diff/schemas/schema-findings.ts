/** Turns the graph of pairs into findings: each with its subject, its place, and a way to whole values that prove it. */
import type { Json, Schema } from "../../load/document.js";
import type { Form } from "../../schema/form.js";
import { isScalar } from "../../schema/kinds.js";
import { formOf } from "../../schema/normal-form.js";
import { satisfies } from "../../schema/satisfies.js";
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
const UNDECIDED = "No value was found that shows a break, but one may exist.";

/** A schema in its two versions, and how its values travel. */
export interface Flow extends Root {
  schemas: Record<Age, Schema>;
  sender: Age;
  /** As text in a URL, a header or a form, where a number is also a string. */
  isText: boolean;
  isXml: boolean;
  /** How values that only the sender's version allows become proofs. */
  prove(values: () => Iterable<Json>): Pick<Finding, "calls" | "replies">;
}

/** A way from a flow's whole value into a region. */
interface Arrival {
  flow: Flow;
  region: Region;
  /** The trail by which it left the region before. */
  from?: { arrival: Arrival; trail: Trail };
}

export function* schemaFindings(flows: readonly Reaching<Flow>[], inclusions: Inclusions): Iterable<Reaching<Finding>> {
  const { versions, sameness } = inclusions;
  const formIn = (age: Age, { schemas }: Flow): Form => formOf(schemas[age], versions[age].context);
  const changed = flows.filter(([, flow]) => !sameness.isSame(formIn("old", flow), formIn("new", flow)));
  // Flows that travel alike get the same findings from a region.
  for (const alike of groupedBy(changed, ([, flow]) => [flow.sender, flow.isText, flow.isXml].join())) {
    const [, first] = alike[0]!;
    // What only the other version lets be sent breaks nothing, but it is a change.
    for (const sender of [first.sender, otherAge(first.sender)]) {
      const comparer = inclusions.of(sender, first.sender === "old" ? "request" : "reply");
      const regions = new Regions(comparer, inclusions);
      const starts = new Map<Region, OperationSet>();
      const arrivals: Arrival[] = [];
      for (const [operations, flow] of alike) {
        const region = regions.from(comparer.pairOf(formIn(sender, flow), formIn(otherAge(sender), flow)));
        starts.set(region, (starts.get(region) ?? 0n) | operations);
        arrivals.push({ flow, region });
        for (const finding of findingsIn(arrivals.at(-1)!, flow, comparer)) yield [operations, finding];
      }
      const reaching = spread(starts);
      for (const arrival of nearestArrivals(arrivals)) {
        const { name, schema } = arrival.region.definition!;
        const root = { subject: name, isNamed: true, holder: Object(schema) as object };
        for (const finding of findingsIn(arrival, root, comparer)) yield [reaching.get(arrival.region)!, finding];
      }
    }
  }
}

/** For each region beyond these, the few flows that are nearest to it. They give the smallest proofs. */
function nearestArrivals(starts: readonly Arrival[]): Arrival[] {
  const all = [...starts];
  const flows = new Map<Region, Flow[]>();
  for (const arrival of all) {
    for (const { trail, to } of arrival.region.exits) {
      const earlier = flows.get(to) ?? [];
      if (earlier.length === MAX_OPERATIONS_TRIED || earlier.includes(arrival.flow)) continue;
      flows.set(to, [...earlier, arrival.flow]);
      all.push({ flow: arrival.flow, region: to, from: { arrival, trail } });
    }
  }
  return all.slice(starts.length);
}

function* findingsIn(arrival: Arrival, root: Root, comparer: Comparer): Iterable<Finding> {
  const { flow, region } = arrival;
  const isSender = comparer.sender === flow.sender;
  for (const trail of region.differences) {
    for (const gap of trail.pair.gaps) {
      const about = describe(gap, trail, root, comparer);
      const values = (): Iterable<Json> => witnessesOf(gap, trail, arrival, comparer);
      if (!isSender)
        yield { ...about, level: "safe", isReal: () => isWithinContent(trail) || [...take(values(), 1)].length > 0 };
      else if (flow.isText && isReadAsText(trail.pair)) yield { ...about, level: "safe" };
      else yield { ...about, level: "unsure", consequence: UNDECIDED, ...flow.prove(values) };
    }
    for (const note of isSender ? trail.pair.notes : []) {
      if (note.isAboutXml && !flow.isXml) continue;
      const having = (): Iterable<Json> =>
        wrapped(
          sentValues(comparer, trail.pair.sent, { type: ["object"], required: [note.property!] }),
          trail,
          arrival,
        );
      const calls = isRefusedAsUndeclared(note, comparer) ? flow.prove(having).calls : undefined;
      yield { ...describe(note, trail, root, comparer), level: note.level, consequence: note.consequence, calls };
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
  let whole = wanted(values, trail.pair);
  let steps = 0;
  for (let part: Arrival["from"] = { arrival, trail }; part; part = part.arrival.from) {
    for (let { from } = part.trail; from; from = from.trail.from) {
      if (++steps > MAX_STEPS) return [];
      whole = wanted(around(whole, from.edge), from.trail.pair);
    }
  }
  return whole;
}

/** Whole values that the sender's version allows and the other forbids, on account of this gap. */
function* witnessesOf(gap: Gap, trail: Trail, arrival: Arrival, { direction }: Comparer): Iterable<Json> {
  const { flow } = arrival;
  let first = arrival;
  while (first.from) first = first.from.arrival;
  const isRefused = (value: Json, { taken }: Pair): boolean =>
    (flow.isText && isScalar(value) ? readingsOf(value) : [value]).every((one) => !satisfies(taken, one, direction));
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
